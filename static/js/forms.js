// Branches, background saves and uploads. The server checks everything again.
"use strict";

// Branches: a fieldset with data-when='{"item": ["value"]}' is asked only while those items have such a value.
function openBranches(form) {
  const chosen = {};
  for (const group of form.querySelectorAll("[data-item]")) {
    const when = Object.entries(JSON.parse(group.dataset.when || "{}"));
    const asked = when.every(([item, values]) => values.some((value) => chosen[item]?.includes(value)));
    group.hidden = group.disabled = !asked;
    if (asked) chosen[group.dataset.item] = [...group.querySelectorAll(":checked")].map((input) => input.value);
  }
}
htmx.onLoad((root) => root.querySelectorAll("form").forEach(openBranches));

// These listen in the capture phase, so that they run before htmx reads the form.
document.addEventListener("change", ({ target }) => {
  if (target.form) openBranches(target.form);
  if (target.dataset.limit) refuseLargeFile(target);
}, true);

document.addEventListener("input", ({ target }) => {
  if (!target.form?.matches("[data-autosave]")) return;
  target.form.dataset.pending = "yes";
  if (target.type !== "radio") htmx.trigger(target.form, "typed");
}, true);

function refuseLargeFile(input) {
  const tooLarge = input.files[0]?.size > Number(input.dataset.limit);
  const message = Object.assign(document.createElement("p"), { textContent: input.dataset.refusal });
  document.getElementById(`${input.id}_error`).replaceChildren(...(tooLarge ? [message] : []));
  if (tooLarge) input.value = "";
}

// A double click sends a form once.
document.addEventListener("submit", (event) => {
  const form = event.target;
  if (form.method !== "post" || event.defaultPrevented) return;
  if (form.dataset.sent) event.preventDefault();
  form.dataset.sent = "yes";
});
window.addEventListener("pageshow", () => document.querySelectorAll("[data-sent]").forEach((form) => delete form.dataset.sent));

// Nothing typed is lost: a link waits for the saves under way, and leaving with unsaved answers asks first.
let saving = 0;
let destination = null;
let discarding = false;
const pending = () => saving > 0 || document.querySelector("[data-pending]");

document.addEventListener("htmx:beforeSend", ({ target, detail }) => {
  if (!target.matches("[data-autosave]")) return;
  delete target.dataset.pending;
  saving += 1;
  detail.xhr.addEventListener("loadend", () => setTimeout(() => {
    saving -= 1;
    target.toggleAttribute("data-unsaved", ![200, 400, 409].includes(detail.xhr.status));
    if (destination && !pending()) [location.href, destination] = [destination, null];
  }));
});

document.addEventListener("click", (event) => {
  if (event.target.matches("[data-reload]")) {
    discarding = true;
    location.reload();
  }
  const link = event.target.closest("a[href]");
  if (link && pending() && !event.defaultPrevented && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    destination = link.href;
  }
});

window.addEventListener("beforeunload", (event) => {
  if (!discarding && (pending() || document.querySelector("[data-unsaved], [data-edited]"))) event.preventDefault();
});

// A form that only its own button saves is marked once it is typed in. Work on the whole page then passes it by.
document.addEventListener("input", ({ target }) => {
  if (target.form?.matches("[data-saved-by-hand]")) target.form.dataset.edited = "yes";
});
document.addEventListener("htmx:configRequest", ({ target, detail }) => {
  if (!target.matches("[data-leaves-edited]")) return;
  const edited = [...document.querySelectorAll("[data-edited]")];
  detail.parameters.leave = edited.map((form) => form.dataset.savedByHand).filter(Boolean).join();
});
document.addEventListener("htmx:oobBeforeSwap", ({ detail }) => {
  if (detail.target.querySelector("[data-edited]:not([hx-preserve] *)")) detail.shouldSwap = false;
});

document.addEventListener("htmx:xhr:progress", ({ target, detail }) => {
  const bar = target.querySelector("progress");
  if (bar && detail.total) Object.assign(bar, { hidden: false, value: detail.loaded / detail.total });
});

const TROUBLE = {
  0: "The server cannot be reached, so your last change is not saved. Check the connection, then make it again.",
  401: "You are signed out, so your last change is not saved. Sign in from another tab, then reload this one.",
  413: "That file is too large.",
};
document.addEventListener("htmx:afterRequest", ({ detail }) => {
  const { status } = detail.xhr;
  const banner = document.getElementById("trouble");
  banner.hidden = [200, 400, 409].includes(status);
  if (!banner.hidden) banner.textContent = TROUBLE[status] ?? `Your last change is not saved (error ${status}). Reload the page.`;
});

// Typing a long answer is not idleness, so the server hears of it before the session can end.
const STILL_HERE_MS = 60_000;
let lastHeard = Date.now();
document.addEventListener("input", () => {
  if (Date.now() - lastHeard < STILL_HERE_MS) return;
  lastHeard = Date.now();
  fetch(document.body.dataset.stillHere, { method: "HEAD", redirect: "manual" }).catch(() => {});
});

// A long list of checkboxes under headings: each heading can tick its own.
htmx.onLoad((root) => root.querySelectorAll(".field > div > div:has(input[type=checkbox]) > label:not(:has(input))").forEach((heading) => {
  const button = Object.assign(document.createElement("button"), { type: "button", className: "link tick-all", textContent: "Tick all" });
  button.setAttribute("aria-label", `Tick all under ${heading.textContent}`);
  button.addEventListener("click", () => heading.parentElement.querySelectorAll("input").forEach((box) => { box.checked = true; }));
  heading.after(button);
}));
