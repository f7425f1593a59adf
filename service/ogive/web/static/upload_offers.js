// A button for each option that a refusal or a warning offers.

import { element, knows, say } from "./dom.js";

function choose(form, control, value) {
  control.closest("details")?.setAttribute("open", "");
  if (value === null) return control.focus();
  if (control.type === "checkbox") control.checked = true;
  else control.value = control.type === "textarea" ? `${control.value}\n${value}`.trim() : value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
  form.requestSubmit();
}

function button(form, { option: name, value }) {
  const control = form.querySelector(`[name="${name}"]:enabled`);
  if (!control || !knows(`option.${name}`)) return [];
  const choice = control.options ? [...control.options].find((option) => option.value === value)?.text : value;
  const label = say(`option.${name}`);
  const text = control.type === "checkbox" ? label : choice ? `${label}: ${choice}` : `${label}…`;
  return [element("button", { type: "button", onclick: () => choose(form, control, value) }, text)];
}

/** `sources` are problems or warnings, as the API gives them. */
export function offers(form, sources) {
  const all = sources.flatMap((source) => source.localized?.offers ?? []);
  const distinct = new Map(all.map((offer) => [JSON.stringify(offer), offer]));
  const buttons = [...distinct.values()].flatMap((offer) => button(form, offer));
  if (!buttons.length) return [];
  return [element("p", { className: "offers", role: "group", ariaLabel: say("preview.offers") }, ...buttons)];
}
