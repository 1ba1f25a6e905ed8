import { byId, el } from "./dom.js";

/** @import {Attributes, Child} from "./dom.js" */

/** @param {Child} label @param {() => unknown} click @param {Attributes} [attributes] */
export function button(label, click, attributes = {}) {
  // The second click of a double click would confirm twice, or press what took the button's place.
  const once = (/** @type {MouseEvent} */ event) => event.detail > 1 || click();
  return el("button", { type: "button", click: once, ...attributes }, label);
}

/** @param {string} title @param {Child[]} tools @param {...Child} content */
export function card(title, tools, ...content) {
  const head = el("header", {}, el("h2", {}, title), el("div", "tools", ...tools));
  return el("section", { class: "card", "aria-label": title }, head, ...content);
}

/**
 * A row of buttons of which one is chosen.
 * @template T
 * @param {string} label
 * @param {[T, string][]} options values with their words
 * @param {T} chosen
 * @param {(value: T) => void} choose
 */
export function segments(label, options, chosen, choose) {
  const buttons = options.map(([value, words], index) => {
    const pick = () => {
      buttons.forEach((each, at) => {
        each.ariaPressed = String(at === index);
      });
      choose(value);
    };
    return button(words, pick, { "aria-pressed": String(value === chosen) });
  });
  return el("div", { class: "segments", role: "group", "aria-label": label }, ...buttons);
}

/**
 * A table that becomes a stack of labelled rows on a phone.
 * @param {string[]} headings
 * @param {Child[][]} rows
 */
export function table(headings, rows) {
  const head = el("tr", {}, ...headings.map((text) => el("th", { scope: "col" }, text)));
  const body = rows.map((cells) =>
    el("tr", {}, ...cells.map((cell, at) => el("td", { "data-label": headings[at] }, cell))),
  );
  return el("table", {}, el("thead", {}, head), el("tbody", {}, ...body));
}

/** @param {string} text */
export function emptyNote(text) {
  return el("p", "empty", text);
}

/** Confirms an action for a few seconds. @param {string} text */
export function toast(text) {
  const note = byId("toasts").appendChild(el("p", {}, text));
  setTimeout(() => note.remove(), 6000);
}

/**
 * A search field whose text is still there after Back. Enter opens the only match.
 * @param {string} label
 * @param {Element} results
 * @param {() => void} typed
 */
export function searchBox(label, results, typed) {
  const value = history.state?.search ?? "";
  const box = el("input", { type: "search", placeholder: label, "aria-label": label, value });
  box.addEventListener("input", () => {
    history.replaceState({ search: box.value }, "");
    typed();
  });
  box.addEventListener("keydown", (event) => {
    const matches = results.querySelectorAll("a");
    if (event.key === "Enter" && matches.length === 1) {
      matches[0].click();
    }
  });
  return box;
}
