// A key presses whatever carries data-shortcut="KEY". In a field, Escape leaves it and Ctrl+Enter sends its form.
const FIELDS = "input, select, textarea, [contenteditable]";
const SWITCH = "shortcuts-off";

const usable = (element) => element.getClientRects().length > 0 && !element.matches(":disabled");
const first = (root, selector) => [...root.querySelectorAll(selector)].find(usable);
const keysSwitch = document.querySelector("[data-shortcuts-switch]");

function targetOf({ key, target, ctrlKey, metaKey, altKey }) {
  if (key === "Enter" && (ctrlKey || metaKey)) return target.form && first(target.form, "button:not([type=button])");
  if (ctrlKey || metaKey || altKey || (target.closest(FIELDS) && target !== keysSwitch) || localStorage.getItem(SWITCH)) return null;
  return first(document, `[data-shortcut="${CSS.escape(key.length === 1 ? key.toLowerCase() : key)}"]`);
}

document.addEventListener("keydown", (event) => {
  if (!event.key || event.repeat || event.isComposing || event.defaultPrevented) return;
  if (event.key === "Escape" && event.target.matches(FIELDS)) event.target.blur();
  const target = targetOf(event);
  if (!target) return;
  event.preventDefault();
  if (target.matches(FIELDS)) return target.focus();
  target.click();
  if (target.matches("details[open] > summary")) first(target.parentElement, ":checked, textarea, select, input:not([type=radio])")?.focus();
});

// Speech input types letters too, so the keys can be switched off (WCAG 2.1.4).
if (keysSwitch) {
  keysSwitch.addEventListener("change", () => localStorage.setItem(SWITCH, keysSwitch.checked ? "" : "yes"));
  keysSwitch.checked = !localStorage.getItem(SWITCH);
}
