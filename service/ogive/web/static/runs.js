// Starts a run from the form, and follows it and any others that have not ended.

import { call, explain, Refusal, send } from "./api.js";
import { say, showOnly } from "./dom.js";

const form = document.getElementById("new-run");
const RETRY_MILLISECONDS = 3000;
const NEWS_MILLISECONDS = 60_000;
let isStartedHere = false;

function requestOf() {
  const request = {};
  for (const { name, type, value, checked } of form.querySelectorAll("[name]:enabled")) {
    if (type === "checkbox") {
      if (checked) request[name] = [...(request[name] ?? []), value];
    } else if (value) {
      request[name] = type === "number" ? Number(value) : value;
    }
  }
  return request;
}

function show(run, place) {
  const bar = place.querySelector("progress");
  if (run.progress > 0) bar.value = run.progress;
  else bar.removeAttribute("value");
  place.querySelector("[role=status]").textContent = say(`run_status.${run.status}`);
}

/** The run, once it has ended. It outlives a restart of the service, so the wait does too. */
async function follow(id, place) {
  for (;;) {
    try {
      const run = await call(`/v1/runs/${id}`, { headers: { Prefer: "wait=1" } });
      show(run, place);
      if (!["queued", "running"].includes(run.status)) return run;
    } catch (error) {
      if (error.problem.status >= 400 && error.problem.status < 500) throw error;
      await new Promise((resolve) => setTimeout(resolve, RETRY_MILLISECONDS));
    }
  }
}

async function start(event) {
  event.preventDefault();
  const [submit, cancel] = form.querySelectorAll("button");
  const started = form.querySelector("#started");
  const problem = form.querySelector("#run-problem");
  problem.replaceChildren();
  submit.disabled = isStartedHere = true;
  try {
    const queued = await send("POST", form.getAttribute("action"), requestOf());
    cancel.onclick = () =>
      send("POST", `/v1/runs/${queued.id}/cancel`, {}).catch((error) => explain(error, form, problem));
    show(queued, started);
    started.hidden = false;
    const run = await follow(queued.id, started);
    if (run.error) throw new Refusal(run.error);
    const section = { forecast: "outlook", backtest: "record" }[run.kind] ?? "analysis";
    location.assign(`?run=${run.id}#${run.status === "succeeded" ? section : "history"}`);
  } catch (error) {
    started.hidden = true;
    isStartedHere = false;
    explain(error, form, problem);
  } finally {
    submit.disabled = false;
  }
}

function showFieldsOfKind() {
  const kind = form.elements.kind.value;
  showOnly(form.querySelectorAll("[data-kinds]"), (part) => part.dataset.kinds.split(" ").includes(kind));
}

function reloadUnlessInUse() {
  if (!isStartedHere && !form?.contains(document.activeElement)) location.reload();
}

/** New data start new runs, and a page on a wall has nobody to reload it. */
async function lookForNews({ runs, newest }) {
  const reply = await call(`${runs}?limit=1`).catch(() => null);
  document.getElementById("unreachable").hidden = Boolean(reply);
  if (reply && (reply.runs[0]?.id ?? "") !== newest) reloadUnlessInUse();
}

if (form) {
  showFieldsOfKind();
  form.elements.kind.addEventListener("change", showFieldsOfKind);
  form.addEventListener("submit", start);
}
setInterval(lookForNews, NEWS_MILLISECONDS, document.querySelector("[data-newest]").dataset);
const waiting = [...document.querySelectorAll("[data-watch]")];
if (waiting.length) {
  await Promise.allSettled(waiting.map((cell) => follow(cell.dataset.watch, cell)));
  reloadUnlessInUse();
}
