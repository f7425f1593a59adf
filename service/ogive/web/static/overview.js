// Keeps the overview current on a display that nobody touches.

const live = () => document.getElementById("live");

function isInUse() {
  return live().contains(document.activeElement) || !getSelection().isCollapsed;
}

async function refresh() {
  try {
    if (document.hidden || isInUse()) return;
    const response = await fetch(new URL(location.pathname + location.search, location.origin));
    if (!response.ok) throw new Error(response.statusText);
    const page = new DOMParser().parseFromString(await response.text(), "text/html");
    if (!isInUse()) live().replaceWith(page.getElementById("live"));
  } catch {
    live().querySelector("#unreachable").hidden = false;
  } finally {
    schedule();
  }
}

function schedule() {
  setTimeout(refresh, 1000 * live().dataset.refreshSeconds);
}

schedule();
