// Draws each chart of the page, and wires its switches and downloads.

import { rooted } from "./dom.js";
import { legend } from "./legend.js";
import { config, figure } from "./look.js";

const PAPER = { width: 680, fontSize: 11 };
const IMAGE = { width: 1200, height: 675, fontSize: 15 };

const literal = (text) => text.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;");

class Chart {
  constructor(root) {
    this.root = root;
    this.plot = root.querySelector(".plot");
    this.views = JSON.parse(root.querySelector("script").textContent);
    this.hidden = new Set();
    this.describeView();
    root.addEventListener("change", () => {
      this.describeView();
      this.draw();
    });
    this.offer("image").addEventListener("click", () => this.saveImage());
  }

  offer(name) {
    return this.root.querySelector(`[data-offer=${name}]`);
  }

  chosen(name) {
    return Number(this.root.querySelector(`[data-switch=${name}]:checked`)?.value ?? 0);
  }

  get view() {
    return this.views[this.chosen("view")];
  }

  describeView() {
    const source = rooted(this.view.source);
    this.offer("api").href = source;
    this.offer("csv").href = `${source}${source.includes("?") ? "&" : "?"}format=csv`;
    this.root.querySelector(".legend").replaceChildren(...legend(this.view, this.hidden, () => this.draw()));
  }

  figure(size) {
    const choices = { isLog: this.chosen("scale") === 1, isRecent: this.chosen("span") === 0, hidden: this.hidden };
    return figure(this.view, { ...choices, ...size });
  }

  async draw(size = this.screenSize()) {
    const { data, layout } = this.figure(size);
    this.width = size.width;
    await Plotly.react(this.plot, data, { ...layout, showlegend: false }, config);
    this.root.dataset.drawn = "";
  }

  screenSize() {
    const fontSize = 0.78 * parseFloat(getComputedStyle(document.documentElement).fontSize);
    return { width: this.plot.clientWidth, height: this.plot.clientHeight, fontSize };
  }

  paperSize() {
    const { classList } = this.root;
    return { ...PAPER, height: classList.contains("tall") ? 330 : classList.contains("short") ? 170 : 250 };
  }

  /** An image travels without its page, so it names its series and bears its caption. */
  saveImage() {
    const { data, layout } = this.figure(IMAGE);
    const heading = document.querySelector("h1").textContent;
    const subtitle = { text: literal(this.root.querySelector(".caption").textContent), font: { size: 12 } };
    const text = literal(`${heading} · ${this.root.dataset.title}`);
    layout.title = { text, subtitle, x: 0.02, y: 0.95, font: { size: 20, color: "#16283a" } };
    layout.margin = { t: 120, r: 32, b: 96, l: 100 };
    const filename = `${location.pathname.split("/").pop()}-${this.root.id.replace("chart-", "")}`;
    return Plotly.downloadImage({ data, layout, config }, { ...IMAGE, format: "png", scale: 2, filename });
  }
}

const charts = [...document.querySelectorAll(".chart")].map((root) => new Chart(root));
let folded = null;

addEventListener("beforeprint", () => {
  folded = document.querySelectorAll("details:not([open])");
  for (const details of folded) details.open = true;
  for (const chart of charts) chart.draw(chart.paperSize());
});
addEventListener("afterprint", () => {
  for (const details of folded ?? []) details.open = false;
  folded = null;
  for (const chart of charts) chart.draw();
});

for (const chart of charts) {
  await chart.draw();
  new ResizeObserver(() => {
    if (!folded && chart.plot.clientWidth !== chart.width) chart.draw();
  }).observe(chart.plot);
  // Let the browser paint the first chart before the next is drawn.
  await new Promise((resolve) => setTimeout(resolve));
}
