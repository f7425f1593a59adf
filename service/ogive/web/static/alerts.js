// Acknowledges the open alert, with its note.

import { explain, send } from "./api.js";

const form = document.getElementById("acknowledge");

form?.addEventListener("submit", async (event) => {
  event.preventDefault();
  try {
    await send("PATCH", form.getAttribute("action"), { acknowledged: true, note: form.elements.note.value || null });
    location.reload();
  } catch (error) {
    explain(error, form, form.querySelector("#alert-problem"));
  }
});
