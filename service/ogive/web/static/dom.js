// Text reaches the page through text nodes alone, so nothing in a file or a reply can be markup.

const phrases = JSON.parse(document.getElementById("phrases").textContent);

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

/** A list of headlines in the reader's language, each over the service's own English. */
export function notices(style, entries) {
  const items = entries.map(([headline, detail]) =>
    element("li", {}, element("strong", {}, headline), element("small", { lang: "en" }, detail)),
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
