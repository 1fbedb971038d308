// Makes the same choice for every conflict of an import. Each can still be changed before the form is sent.
"use strict";

document.addEventListener("click", ({ target }) => {
  const choice = target.dataset.chooseAll;
  if (choice) target.form.querySelectorAll(`input[value="${choice}"]`).forEach((radio) => (radio.checked = true));
});
