import { showTheme } from "./colours.js";

const KEY = "isoline.theme";
const systemIsDark = matchMedia("(prefers-color-scheme: dark)");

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
  showTheme("light");
  signal.addEventListener("abort", applyTheme);
}

function applyTheme() {
  showTheme(localStorage.getItem(KEY) ?? (systemIsDark.matches ? "dark" : "light"));
}
