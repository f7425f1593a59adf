// The API's answer to a dry run, laid out for a reader to check.

import { element, notices, say } from "./dom.js";

const LISTED = 12;
const OPTIONS = ["member", "sheet", "encoding", "delimiter", "decimal", "header_row", "date_column", "t_column",
  "date_format", "week_system", "value_column", "path_column", "report_date_column"];
const COUNTS = ["blank_values", "repeated_values", "zeros_added", "rows_not_selected", "rows_passed_over"];

function number(value) {
  if (value === null) return "–";
  const [decimal, thousands] = say("format.separators");
  const plain = value.toLocaleString("en", { maximumSignificantDigits: 12 });
  return plain.replace(/[.,]/g, (mark) => (mark === "." ? decimal : thousands));
}

/** With the month in letters, which shows at once if day and month were swapped. */
function position(at) {
  if (typeof at !== "string") return at === null ? "–" : `t = ${at}`;
  const [year, month, day] = at.split("-").map(Number);
  return `${day} ${say("format.months").split(" ")[month - 1]} ${year}`;
}

function account(read) {
  const shown = (value) => (/^\W$/.test(value) ? JSON.stringify(value) : String(value));
  const facts = [
    [say("preview.format"), `${read.format.toUpperCase()}, ${say(`preview.${read.layout}`)}`],
    ...OPTIONS.filter((name) => read[name] !== null).map((name) => [say(`option.${name}`), shown(read[name])]),
    ...(read.series_columns.length ? [[say("option.series_column"), read.series_columns.join(", ")]] : []),
    ...COUNTS.filter((name) => read[name]).map((name) => [say(`preview.${name}`), number(read[name])]),
  ];
  if (read.passed_over.length) {
    const rows = read.passed_over.map(({ row, reason }) => `${row} (${say(`passed_over.${reason}`)})`);
    facts.push([say("preview.passed_over"), rows.join(", ")]);
  }
  return element("dl", {}, ...facts.flatMap(([name, value]) => [element("dt", {}, name), element("dd", {}, value)]));
}

function listing(series) {
  const headings = ["series", "frequency", "first", "last", "last_value"];
  const rows = series.slice(0, LISTED).map((one) => {
    const frequency = one.frequency ? say(`frequency.${one.frequency}`) : "–";
    const cells = [frequency, position(one.first), position(one.last), number(one.last_value)];
    return element("tr", {}, element("th", { scope: "row" }, one.name ?? one.id), ...cells.map((cell) => element("td", {}, cell)));
  });
  const head = element("tr", {}, ...headings.map((name) => element("th", { scope: "col" }, say(`preview.${name}`))));
  const table = element("table", { className: "figures" }, element("thead", {}, head), element("tbody", {}, ...rows));
  const parts = [element("div", { className: "scroll", tabIndex: 0 }, table)];
  if (series.length > LISTED) {
    parts.push(element("p", { className: "quiet" }, say("preview.more", { count: number(series.length - LISTED) })));
  }
  return parts;
}

/** One entry for each code: in an import, thousands of series may have the same warning. */
function warnings(reply) {
  const ofSeries = (reply.series ?? []).flatMap((one) =>
    one.warnings.map((warning) => ({ ...warning, prefix: `${one.name ?? one.id}: ` })),
  );
  const byCode = new Map();
  for (const { code, message, localized, prefix = "" } of [...reply.warnings, ...ofSeries]) {
    if (!byCode.has(code)) byCode.set(code, []);
    byCode.get(code).push(prefix + (localized?.message ?? message));
  }
  const entries = [...byCode].map(([code, messages]) => {
    const headline = say(`notice.${code}`);
    return [messages.length > 1 ? `${headline} (${number(messages.length)})` : headline, messages.slice(0, 2).join(" ")];
  });
  return entries.length ? [notices("warning", entries)] : [];
}

export function preview(reply) {
  const series = reply.series ?? [reply];
  const counts = {
    series: number(series.length),
    created: number(Number(reply.created)),
    added: number(reply.added),
    changed: number(reply.changed),
    unchanged: number(reply.unchanged),
  };
  return [
    element("p", {}, element("strong", {}, say("preview.not_stored")), " ", say("preview.effect", counts)),
    ...(reply.withdrawn ? [element("p", {}, say("preview.withdrawn", { count: number(reply.withdrawn) }))] : []),
    ...warnings(reply),
    ...listing(series),
    account(reply.read),
  ];
}
