// The reader: which cited page is on the screen, zooming, and marking a passage.
const reader = document.querySelector(".reader");
const shown = () => reader.querySelector(".reader-page").dataset;
const cited = [...reader.querySelectorAll("[data-cited]")];
const nextCited = reader.querySelector("[data-next-cited]");
let place = 0;

function followPage() {
  const here = cited.findIndex((link) => link.dataset.cited === `${shown().evidence}/${shown().page}`);
  cited.forEach((link, index) => (link.ariaCurrent = index === here ? "page" : null));
  if (here >= 0) place = here;
  const sheet = reader.querySelector(".reader-sheet");
  const match = sheet?.querySelector("rect");
  if (match) sheet.scrollTop += match.getBoundingClientRect().top - sheet.getBoundingClientRect().top - sheet.clientHeight / 3;
}

function markPassage() {
  const selection = getSelection();
  const words = [...reader.querySelectorAll(".reader-sheet text")].filter((word) => !selection.isCollapsed && selection.containsNode(word, true));
  const detail = { evidence: shown().evidence, page: shown().page, text: words.map((word) => word.textContent).join(" ") };
  document.dispatchEvent(new CustomEvent("passage-marked", { detail }));
}

if (nextCited) nextCited.hidden = cited.length < 2;
reader.addEventListener("mousedown", (event) => event.target.closest("[data-mark-passage]") && event.preventDefault()); // Keeps the selection.
reader.addEventListener("click", ({ target }) => {
  if (target.closest("[data-next-cited]")) cited[(place + 1) % cited.length].click();
  if (target.closest("[data-enlarge]")) reader.classList.toggle("is-enlarged");
  if (target.closest("[data-mark-passage]")) markPassage();
});
reader.addEventListener("htmx:load", followPage);
followPage();
