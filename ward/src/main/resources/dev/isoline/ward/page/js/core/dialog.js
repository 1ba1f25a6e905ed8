import { messageOf } from "./api.js";
import { byId, el } from "./dom.js";
import { capitalised } from "./format.js";
import { button, toast } from "./widgets.js";

/** @import {Attributes, Child} from "./dom.js" */

/**
 * Asks in a modal form. The form stays open, with what was typed, until submitting works.
 * @param {object} form
 * @param {string} form.title
 * @param {string} [form.explanation]
 * @param {Child[]} [form.fields]
 * @param {string} form.verb the words on the button
 * @param {(values: Record<string, string>) => Promise<unknown>} form.submit
 * @param {string} [form.done] the confirmation
 * @param {() => void} [form.after] what follows once the form has closed
 */
export function ask({ title, explanation, fields = [], verb, submit, done, after }) {
  if (document.querySelector("dialog[open]")) {
    return;
  }
  const problem = el("p", { class: "problem", role: "alert" });
  const confirm = el("button", "primary", verb);
  const cancel = button("Cancel", () => dialog.close());
  const form = el(
    "form",
    {},
    el("h2", {}, title),
    explanation && el("p", "quiet", explanation),
    ...fields,
    problem,
    el("div", "tools", cancel, confirm),
  );
  /** @type {HTMLDialogElement} */
  const dialog = el("dialog", { "aria-label": title }, form);
  dialog.addEventListener("close", () => {
    dialog.remove();
    if (document.activeElement === document.body) {
      byId("view").focus({ preventScroll: true });
    }
  });
  form.addEventListener("submit", async (event) => {
    event.preventDefault();
    confirm.disabled = true;
    try {
      await submit(/** @type {Record<string, string>} */ (Object.fromEntries(new FormData(form))));
      dialog.close();
      if (done) {
        toast(done);
      }
      after?.();
    } catch (error) {
      problem.textContent = capitalised(messageOf(error));
      confirm.disabled = false;
    }
  });
  document.body.appendChild(dialog).showModal();
}

/** @param {string} label @param {Attributes} attributes */
export function input(label, attributes) {
  const control = el("input", { required: true, autocomplete: "off", ...attributes });
  return el("label", "field", label, control);
}

/** @param {string} label @param {Attributes} attributes */
export function textArea(label, attributes) {
  return el("label", "field", label, el("textarea", { required: true, rows: 3, ...attributes }));
}

/** @param {string} label @param {string} name @param {string[][]} options @param {string} chosen */
export function select(label, name, options, chosen) {
  const choices = options.map(([value, words]) =>
    el("option", { value, selected: value === chosen }, words),
  );
  return el("label", "field", label, el("select", { name }, ...choices));
}

/** @param {string} label @param {string} name @param {boolean} checked */
export function checkbox(label, name, checked) {
  return el("label", "check", el("input", { type: "checkbox", name, checked }), label);
}

/** A date and a time of day, which timeOf reads. @param {string} label @param {number} at */
export function timeInput(label, at) {
  const local = at - new Date(at).getTimezoneOffset() * 60_000;
  const value = new Date(local).toISOString().slice(0, 16);
  return input(label, { name: "at", type: "datetime-local", value });
}

/** @param {Record<string, string>} values */
export function timeOf({ at }) {
  return new Date(at).getTime();
}
