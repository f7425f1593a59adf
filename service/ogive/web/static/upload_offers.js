// A button for each option that a refusal or a warning names as `option` or `option=value`.

import { element, knows, say } from "./dom.js";

const NAMED = /`(\w+)(?:=([^`]+))?`/g;

function choose(form, control, value) {
  control.closest("details")?.setAttribute("open", "");
  if (value === undefined) return control.focus();
  if (control.type === "checkbox") control.checked = true;
  else control.value = control.type === "textarea" ? `${control.value}\n${value}`.trim() : value;
  control.dispatchEvent(new Event("input", { bubbles: true }));
  form.requestSubmit();
}

function button(form, name, value) {
  const control = form.querySelector(`[name="${name}"]:enabled`);
  if (!control || !knows(`option.${name}`)) return [];
  const choice = control.options ? [...control.options].find((option) => option.value === value)?.text : value;
  const label = say(`option.${name}`);
  const text = control.type === "checkbox" ? label : choice === undefined ? `${label}…` : `${label}: ${choice}`;
  return [element("button", { type: "button", onclick: () => choose(form, control, value) }, text)];
}

export function offers(form, messages) {
  const named = new Map(messages.flatMap((message) => [...message.matchAll(NAMED)].map((found) => [found[0], found])));
  const buttons = [...named.values()].flatMap(([, name, value]) => button(form, name, value));
  if (!buttons.length) return [];
  return [element("p", { className: "offers", role: "group", ariaLabel: say("preview.offers") }, ...buttons)];
}
