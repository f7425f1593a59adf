// Text reaches the page through text nodes alone, so nothing in a file or a reply can be markup.

const phrases = JSON.parse(document.getElementById("phrases").textContent);

/** A path of the service, under the prefix that a reverse proxy may give it. */
export function rooted(path) {
  return document.documentElement.dataset.root + path;
}

export function knows(key) {
  return Object.hasOwn(phrases, key);
}

export function say(key, blanks = {}) {
  return phrases[key].replace(/\{(\w+)\}/g, (_, name) => blanks[name]);
}

export function element(tag, properties, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  node.append(...children);
  return node;
}

/** For text that has no translation, such as a browser's error. Other languages fold it away. */
export function inEnglish(detail) {
  if (document.documentElement.lang === "en") return detail;
  const summary = element("summary", {}, say("problem.particulars"));
  return element("details", {}, summary, element("small", { lang: "en" }, detail));
}

/** A list of headlines in the reader's language, each over its detail: a text or an element. */
export function notices(style, entries) {
  const items = entries.map(([headline, detail]) =>
    element("li", {}, element("strong", {}, headline), typeof detail === "string" ? element("small", {}, detail) : detail),
  );
  return element("ul", { className: `notices ${style}` }, ...items);
}

/** Shows the parts of a form that `applies` to, and keeps the others from being sent. */
export function showOnly(parts, applies) {
  for (const part of parts) {
    part.hidden = !applies(part);
    for (const control of part.querySelectorAll("[name]")) control.disabled = part.hidden;
  }
}
