import { el } from "./dom.js";
import { emit } from "./store.js";

const KEY = "isoline.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");
/** @type {Map<string, string>} */
const colours = new Map();

/** Follows the system until the user chooses. */
export function startTheme() {
  systemIsDark.addEventListener("change", applyTheme);
  applyTheme();
}

export function toggleTheme() {
  const dark = document.documentElement.dataset.theme === "dark";
  localStorage.setItem(KEY, dark ? "light" : "dark");
  applyTheme();
}

/** Paper is white whatever the screen is. @param {AbortSignal} signal */
export function lightUntil(signal) {
  show("light");
  signal.addEventListener("abort", applyTheme);
}

/** A colour of base.css, for a canvas. @param {string} name */
export function colour(name) {
  let value = colours.get(name);
  if (!value) {
    const probe = document.body.appendChild(el("span"));
    probe.style.color = `var(--${name})`;
    value = getComputedStyle(probe).color;
    probe.remove();
    colours.set(name, value);
  }
  return value;
}

function applyTheme() {
  show(localStorage.getItem(KEY) ?? (systemIsDark.matches ? "dark" : "light"));
}

/** @param {string} theme */
function show(theme) {
  document.documentElement.dataset.theme = theme;
  colours.clear();
  emit("theme");
}
