// A passage that is marked in the reader goes into the form for a new finding.
const PARTS = ["evidence", "page", "text"];
const form = () => document.querySelector("#new-finding form");
const field = (part) => form().elements[`passage_${part}`];

function show() {
  if (!form()) return;
  form().querySelector("[data-passage]").hidden = !field("evidence").value;
  for (const part of ["page", "text"]) form().querySelector(`[data-passage-${part}]`).textContent = field(part).value;
}

function mark(passage) {
  for (const part of PARTS) field(part).value = passage[part] ?? "";
  field("text").dispatchEvent(new Event("change", { bubbles: true }));
  form().closest("details").open = true;
  form().elements.text.focus();
}

document.addEventListener("passage-marked", ({ detail }) => form() && mark(detail));
document.addEventListener("click", ({ target }) => target.matches("[data-passage-clear]") && mark({}));
document.addEventListener("change", show);
htmx.onLoad(show);
