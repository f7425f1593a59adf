// Calls to the API, and its refusals shown beside the field that settles them.

import { inEnglish, knows, notices, rooted, say } from "./dom.js";

export class Refusal extends Error {
  constructor(problem) {
    super(problem.detail);
    this.problem = problem;
  }
}

export async function call(path, options = {}) {
  let response;
  try {
    // A relative URL would inherit a key typed into the address, which fetch refuses.
    const language = document.documentElement.lang;
    const headers = { "X-Requested-With": "fetch", "Ogive-Language": language, ...options.headers };
    response = await fetch(new URL(rooted(path), location.origin), { ...options, headers });
  } catch (error) {
    throw new Refusal({ status: 0, detail: error.message });
  }
  const reply = await response.json().catch(() => null);
  if (response.ok && reply) return reply;
  throw new Refusal({ detail: response.statusText, ...reply, status: response.status });
}

export function send(method, path, document) {
  const headers = { "Content-Type": "application/json" };
  return call(path, { method, headers, body: JSON.stringify(document) });
}

/** Shows the problem in `place`, and moves to the field of `form` that it names, if any. */
export function explain(error, form, place) {
  if (!(error instanceof Refusal)) throw error;
  const { status, detail, option, pointer, localized } = error.problem;
  const name = option ?? pointer?.split("/")[1] ?? "";
  const control = form.querySelector(`[name="${CSS.escape(name)}"]:enabled`);
  const label = control?.closest(".field")?.firstElementChild.firstChild.textContent.trim();
  const general = say(knows(`problem.${status}`) ? `problem.${status}` : "problem.other");
  const headline = label ? say("problem.field", { label }) : general;
  place.replaceChildren(notices("alert", [[headline, localized?.message ?? inEnglish(detail)]]));
  if (!control) return false;
  control.closest("details")?.setAttribute("open", "");
  control.setAttribute("aria-invalid", "true");
  control.addEventListener("input", () => control.removeAttribute("aria-invalid"), { once: true });
  control.focus();
  return true;
}
