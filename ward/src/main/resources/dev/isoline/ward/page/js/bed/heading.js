import { el } from "../core/dom.js";
import { patientLine } from "../core/format.js";
import { icon } from "../core/icons.js";

/** @import {Child} from "../core/dom.js" */

/**
 * Whose page this is.
 * @param {{label: string, patient: Patient | null}} subject
 * @param {[string, string]} back the address and the name of the view that led here
 * @param {...Child} tools
 */
export function heading({ label, patient }, [href, name], ...tools) {
  const back = { class: "button back", href, "aria-label": `Back to ${name}` };
  return el(
    "div",
    "heading",
    el("a", back, icon("back")),
    el("div", "title", el("h1", {}, label), el("p", {}, patientLine(patient))),
    el("div", "tools", ...tools),
  );
}
