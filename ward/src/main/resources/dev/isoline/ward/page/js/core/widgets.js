import { byId, el } from "./dom.js";

/** @import {Attributes, Child} from "./dom.js" */

/** @param {Child} label @param {() => unknown} click @param {Attributes} [attributes] */
export function button(label, click, attributes = {}) {
  return el("button", { type: "button", click, ...attributes }, label);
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
