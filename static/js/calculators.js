// Keeps a calculator's result, errors and address in step with its form. The page also works without this.
"use strict";

(() => {
  const form = document.getElementById("calculation");
  const result = document.getElementById("result");
  const typed = () => new URLSearchParams([...new FormData(form)].filter(([, value]) => value)).toString();
  let sent = null;
  let unfolded = [];

  // A result stays faded for as long as it belongs to other inputs than those on show.
  const fade = (stale) => {
    form.parentElement.classList.toggle("is-stale", stale);
    result.ariaBusy = stale;
  };
  form.addEventListener("input", () => fade(true));
  form.addEventListener("htmx:beforeSend", () => { sent = typed(); });

  result.addEventListener("htmx:beforeSwap", () => {
    if (result.querySelector("details")) unfolded = [...result.querySelectorAll("details[open]")].map(({ id }) => id);
  });
  result.addEventListener("htmx:afterSwap", () => {
    fade(sent !== typed());
    unfolded.forEach((id) => document.getElementById(id)?.toggleAttribute("open", true));
    history.replaceState(null, "", document.getElementById("address")?.href ?? `?${sent}`);
    form.querySelectorAll(".field").forEach(markErrors);
  });

  function markErrors(group) {
    const error = group.querySelector(".field-error");
    const wrong = error.hasChildNodes();
    const input = group.querySelector(".form-control, .form-select");
    group.classList.toggle("has-error", wrong);
    if (wrong) group.closest("details")?.toggleAttribute("open", true);
    if (!input) return;
    input.classList.toggle("is-invalid", wrong);
    input.ariaInvalid = wrong;
    input.setAttribute("aria-describedby", `${group.querySelector(".hint")?.id ?? ""} ${error.id}`.trim());
  }

  result.addEventListener("click", async ({ target }) => {
    if (!target.dataset.copy) return;
    const source = document.getElementById(target.dataset.copy);
    const status = document.getElementById("copied");
    try {
      await navigator.clipboard.writeText(source.href ?? source.textContent);
      status.textContent = "Copied.";
    } catch {
      status.textContent = "This browser does not let the page copy. Copy it by hand.";
    }
  });
})();
