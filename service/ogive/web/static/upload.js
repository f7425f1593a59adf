// Sends the chosen file twice: as a dry run to show how it is read, then to be stored.

import { call, explain, send } from "./api.js";
import { element, rooted, say, showOnly } from "./dom.js";
import { preview } from "./preview.js";
import { offers } from "./upload_offers.js";

const form = document.getElementById("upload");
const picker = document.getElementById("file");
const place = document.getElementById("preview");
const store = document.getElementById("store");
const { mode, series, kind, name, unit, tags, prefix, allow_future: allowFuture } = form.elements;

const NOT_OPTIONS = ["mode", "series", "name", "unit", "tags"];
let edits = 0;
let suggested = "";

const isImport = () => mode.value === "many";
const parts = (text, separator) => text.split(separator).map((part) => part.trim()).filter(Boolean);

function push(isDryRun) {
  const query = new URLSearchParams({ dry_run: isDryRun });
  for (const [option, text] of new FormData(form)) {
    if (NOT_OPTIONS.includes(option)) continue;
    for (const value of parts(text, "\n")) query.append(option, value === '""' ? "" : value);
  }
  if (isImport()) {
    if (unit.value) query.append("unit", unit.value);
    for (const tag of parts(tags.value, ",")) query.append("tag", tag);
  }
  const path = isImport() ? "/v1/imports" : `/v1/series/${series.value}/observations`;
  return call(`${path}?${query}`, { method: "POST", body: picker.files[0] });
}

function note(key) {
  store.hidden = true;
  place.replaceChildren(element("p", { className: "quiet" }, say(key)));
}

/** What was checked is no longer what would be stored. */
function startOver() {
  edits += 1;
  showOnly(form.querySelectorAll("[data-mode]"), (part) => part.dataset.mode === mode.value);
  if (!place.querySelector(".alert")) note("preview.empty");
}

async function check(event) {
  event.preventDefault();
  const asked = (edits += 1);
  note("preview.working");
  for (const control of form.querySelectorAll("[aria-invalid]")) control.removeAttribute("aria-invalid");
  let isAtField = false;
  try {
    const reply = await push(true);
    if (asked !== edits) return;
    place.replaceChildren(...preview(reply));
    const warnings = [reply, ...(reply.series ?? [])].flatMap((one) => one.warnings);
    place.querySelector(".notices")?.after(...offers(form, warnings));
    store.hidden = false;
  } catch (error) {
    isAtField = explain(error, form, place);
    place.append(...offers(form, [error.problem]));
  }
  if (!isAtField) document.getElementById("reading").focus();
}

async function keep() {
  note("preview.working");
  try {
    const reply = await push(false);
    if (isImport()) return location.assign(rooted(`/?${new URLSearchParams({ q: prefix.value })}`));
    // A declaration replaces the one before it, so a series that exists keeps its own.
    if (reply.created) {
      const declared = { name: name.value || null, unit: unit.value || null, tags: parts(tags.value, ",") };
      await send("PUT", `/v1/series/${reply.id}`, { kind: kind.value, allow_future: allowFuture.checked, ...declared });
    }
    location.assign(rooted(`/series/${reply.id}`));
  } catch (error) {
    explain(error, form, place);
  }
}

function suggestId() {
  const stem = picker.files[0]?.name.replace(/\..*$/, "") ?? "";
  const unaccented = stem.normalize("NFKD").replace(/\p{M}/gu, "").toLowerCase();
  if (series.value === suggested) series.value = suggested = parts(unaccented, /[^a-z0-9]+/).join("-");
}

picker.addEventListener("change", suggestId);
form.addEventListener("input", startOver);
form.addEventListener("submit", check);
store.addEventListener("click", keep);
suggestId();
startOver();
