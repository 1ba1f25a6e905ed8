/** The colours of base.css, for a canvas. A "theme" event on the window says that they changed. */

/** @type {Map<string, string>} */
const colours = new Map();

/** @param {string} name */
export function colour(name) {
  let value = colours.get(name);
  if (!value) {
    const probe = document.body.appendChild(document.createElement("span"));
    probe.style.color = `var(--${name})`;
    value = getComputedStyle(probe).color;
    probe.remove();
    colours.set(name, value);
  }
  return value;
}

/** @param {string} theme "light" or "dark" */
export function showTheme(theme) {
  document.documentElement.dataset.theme = theme;
  colours.clear();
  dispatchEvent(new Event("theme"));
}
