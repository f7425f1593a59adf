// A legend in HTML: unlike Plotly's it wraps on a phone, and a keyboard can hide a curve with it.

import { element } from "./dom.js";

function swatch(trace) {
  const style = {};
  let className = "line";
  if (trace.fill || trace.type === "bar" || trace.line?.width > 3) {
    className = "area";
    style.background = trace.fillcolor ?? trace.line?.color ?? trace.marker.color;
  } else if (trace.mode === "markers") {
    className = trace.marker.symbol ?? "dot";
    style.background = trace.marker.color;
  } else {
    style.background = dashes(trace.line);
  }
  const node = element("span", { className: `swatch ${className}` });
  Object.assign(node.style, style);
  return node;
}

function dashes({ color, dash = "solid" }) {
  if (dash === "solid") return color;
  let end = 0;
  const stops = dash.split(",").map((length, index) => `${index % 2 ? "transparent" : color} ${end}px ${(end += parseFloat(length))}px`);
  return `repeating-linear-gradient(to right, ${stops.join(", ")})`;
}

/** Buttons for a view's traces. Each adds its trace's name to the set `hidden`, or takes it out. */
export function legend({ data, layout }, hidden, onChange) {
  const listed = layout.showlegend === false ? [] : data.filter((trace) => trace.showlegend !== false);
  listed.sort((a, b) => (a.legendrank ?? 0) - (b.legendrank ?? 0));
  return listed.map((trace) => {
    const label = trace.name.replace(/&(lt|gt|amp);/g, (_, name) => ({ lt: "<", gt: ">", amp: "&" })[name]);
    const button = element("button", { type: "button", ariaPressed: !hidden.has(trace.name) }, swatch(trace), label);
    button.addEventListener("click", () => {
      if (!hidden.delete(trace.name)) hidden.add(trace.name);
      button.ariaPressed = !hidden.has(trace.name);
      onChange();
    });
    return button;
  });
}
