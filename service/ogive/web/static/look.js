// The look that all charts share, and what the switches do to a view.

import { say } from "./dom.js";

const INK = "#16283a";
const QUIET = "#55657a";
const NARROW = 520;

const months = say("format.months").split(" ");
const locale = document.documentElement.lang;

export const config = {
  displayModeBar: false,
  locale,
  locales: { [locale]: { format: { months, shortMonths: months } } },
};

function since(start, trace) {
  const kept = (column) => column?.filter((_, index) => trace.x[index] >= start);
  return { ...trace, x: kept(trace.x), y: kept(trace.y), base: kept(trace.base), customdata: kept(trace.customdata) };
}

function extent(traces, admits) {
  const values = traces.flatMap((trace) => trace.y).filter((y) => y !== null && admits(y));
  return values.reduce(([low, high], y) => [Math.min(low, y), Math.max(high, y)], [Infinity, -Infinity]);
}

/** Powers of ten; 2 and 5 as well over a short range; and over a very short one, Plotly's own. */
function logTicks(low, high) {
  if (high - low <= 1 || high - low > 10) return {};
  const tickvals = [];
  for (let power = Math.floor(low); power <= high; power += 1) {
    tickvals.push(...(high - low > 3 ? [1] : [1, 2, 5]).map((factor) => factor * 10 ** power));
  }
  return { tickvals, tickformat: ",~r" };
}

/** Plotly would stretch the axis to any curve, however near zero or infinity it ran. */
function verticalScale(view, data, isLog) {
  const [lowest, highest] = extent(data, () => true);
  const top = Math.min(highest, view.ceiling || Infinity);
  const anchors = data.filter((trace) => trace.anchor);
  if (isLog) {
    const [least] = extent(anchors, (y) => y > 0);
    const range = [Math.log10(least) - 0.15, Math.log10(top) + 0.08];
    if (!range.every(Number.isFinite)) return { type: "log" };
    return { type: "log", range, ...logTicks(...range) };
  }
  return top < highest ? { range: [Math.min(0, Math.max(lowest, -top / 2)), top] } : {};
}

/** Data and layout for Plotly, which may alter them: the view itself is left as it is. */
export function figure(view, { isLog, isRecent, hidden, width, height, fontSize }) {
  const { data: traces, layout: own } = structuredClone(view);
  const all = traces.filter((trace) => !hidden.has(trace.name));
  const data = isRecent && view.recent !== null ? all.map((trace) => since(view.recent, trace)) : all;
  const isNarrow = width < NARROW;
  const axis = (given) => ({
    fixedrange: true,
    gridcolor: "#e9edf2",
    zerolinecolor: "#aab6c3",
    exponentformat: isNarrow ? "SI" : "none",
    separatethousands: true,
    ...given,
    title: { ...given.title, standoff: 10, font: { size: fontSize } },
  });
  const layout = {
    ...own,
    width,
    height,
    font: { family: getComputedStyle(document.body).fontFamily, size: fontSize, color: QUIET },
    separators: say("format.separators"),
    margin: { t: 12, r: 12, b: fontSize * (own.xaxis.type === "date" ? 5.2 : 4), l: 8 },
    dragmode: false,
    hovermode: "x unified",
    hoverlabel: { bgcolor: "#fff", bordercolor: "#dde3ea", namelength: -1, font: { color: INK } },
    legend: { orientation: "h", x: 0, y: 1.02, yanchor: "bottom", traceorder: "normal", font: { color: INK } },
    xaxis: axis({
      showgrid: false,
      zeroline: false,
      ticks: "outside",
      tickcolor: "#aab6c3",
      tickangle: 0,
      ...(own.xaxis.type === "date" && dateAxis(own.xaxis, data, width)),
      ...(own.xaxis.type === "linear" && { separatethousands: false }),
      ...own.xaxis,
    }),
    yaxis: axis({ automargin: "left", ticklabelstandoff: 6, ...own.yaxis, ...verticalScale(view, data, isLog) }),
    annotations: (own.annotations ?? []).map((label) => ({
      ...label,
      y: isLog ? Math.log10(label.y) : label.y,
      arrowhead: 0,
      arrowwidth: 1,
      arrowcolor: QUIET,
      standoff: 6,
      bgcolor: "rgba(255,255,255,0.8)",
      font: { color: INK, size: isNarrow ? fontSize - 2 : fontSize - 1 },
    })),
  };
  return { data, layout };
}

function dateAxis({ monthsPerStep }, data, width) {
  const day = 86_400_000;
  const nticks = Math.min(12, Math.max(4, Math.round(width / 85)));
  if (monthsPerStep) {
    const dates = data.flatMap((trace) => trace.x).filter(Boolean).sort();
    const least = (Date.parse(dates.at(-1)) - Date.parse(dates[0])) / (30 * day) / nticks;
    const between = [1, 2, 3, 6, 12, 24, 60, 120, 240, 600].find((n) => n >= least && n % monthsPerStep === 0);
    const format = { 1: "%b\n%Y", 3: say("format.quarter", { quarter: "%q", year: "%Y" }), 12: "%Y" }[monthsPerStep];
    return { dtick: `M${between ?? 1200}`, tickformat: format, hoverformat: format.replace("\n", " ") };
  }
  return {
    hoverformat: "%-d %b %Y",
    nticks,
    tickformatstops: [
      { dtickrange: [null, 27 * day], value: "%-d %b\n%Y" },
      { dtickrange: [27 * day, "M11"], value: "%b\n%Y" },
      { dtickrange: ["M11", null], value: "%Y" },
    ],
  };
}
