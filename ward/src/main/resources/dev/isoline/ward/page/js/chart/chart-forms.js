import { get, path, post } from "../core/api.js";
import { ask, checkbox, input, select, textArea, timeInput, timeOf } from "../core/dialog.js";
import { el } from "../core/dom.js";
import { FORMULAS } from "../core/format.js";
import { bedOf, emit, now } from "../core/store.js";

/** The forms that chart something for a stay. */

const OPTIONAL = { type: "number", step: "any", required: false };

/** @param {string} stay @param {string} route @param {object} body */
export async function chart(stay, route, body) {
  await post(`${path`/api/stays/${stay}`}/${route}`, body);
  emit("charted");
}

/** @param {string} stay @param {ChartEntry} [last] the dose before, which the form starts from */
export async function addDose(stay, last) {
  /** @type {{items: {drug: string, unit: string}[]}} */
  const { items } = await get("/api/protocols").catch(() => ({ items: [] }));
  const units = ["mg", "mcg", "g", "mmol"].map((unit) => [unit, unit]);
  const unit = select("Unit", "unit", units, last?.unit ?? "mg");
  const drug = input("Drug", { name: "drug", maxlength: 128, list: "drugs", value: last?.drug });
  drug.addEventListener("input", (event) => {
    const typed = /** @type {HTMLInputElement} */ (event.target).value.trim().toLowerCase();
    const usual = items.find((protocol) => protocol.drug === typed)?.unit;
    Object.assign(unit.control ?? {}, usual && { value: usual });
  });
  ask({
    title: "Record a dose that was given",
    fields: [
      drug,
      el("datalist", { id: "drugs" }, ...items.map((each) => el("option", { value: each.drug }))),
      el(
        "div",
        "fields",
        input("Amount", { name: "amount", type: "number", step: "any", min: 0 }),
        unit,
      ),
      timeInput("Given at", now()),
      checkbox(
        "The patient has a ventricular conduction defect",
        "defect",
        !!last?.conductionDefect,
      ),
    ],
    verb: "Record dose",
    submit: (values) =>
      chart(stay, "doses", {
        drug: values.drug,
        amount: Number(values.amount),
        unit: values.unit,
        at: timeOf(values),
        conductionDefect: "defect" in values,
      }),
    done: "Dose recorded.",
  });
}

/** @param {string} stay */
export function addElectrolytes(stay) {
  const units = ["mmol/L", "mg/dL"].map((unit) => [unit, unit]);
  ask({
    title: "Record potassium and magnesium",
    fields: [
      input("Potassium (mmol/L)", { name: "potassium", ...OPTIONAL }),
      el(
        "div",
        "fields",
        input("Magnesium", { name: "magnesium", ...OPTIONAL }),
        select("Unit", "magnesiumUnit", units, "mmol/L"),
      ),
      timeInput("Drawn at", now()),
    ],
    verb: "Record",
    submit: (values) =>
      chart(stay, "electrolytes", {
        potassium: numberOf(values.potassium),
        magnesium: numberOf(values.magnesium),
        magnesiumUnit: values.magnesiumUnit,
        at: timeOf(values),
      }),
    done: "Recorded.",
  });
}

/** @param {string} stay @param {boolean} beforeFirstDose */
export function addTwelveLead(stay, beforeFirstDose) {
  const bed = bedOf(stay);
  ask({
    title: "Record a twelve-lead ECG",
    explanation: "With QT and rate, a QTc by another formula is converted to this patient's.",
    fields: [
      el(
        "div",
        "fields",
        input("QTc (ms)", { name: "qtcMillis", type: "number", min: 250, max: 800 }),
        select("Formula", "formula", FORMULAS, bed?.limits.formula ?? "fridericia"),
        input("QT (ms)", { name: "qtMillis", ...OPTIONAL }),
        input("Heart rate (bpm)", { name: "heartRateBpm", ...OPTIONAL }),
      ),
      timeInput("Recorded at", now()),
      bed && checkbox("Use it as the baseline for a rise in QTc", "baseline", beforeFirstDose),
    ],
    verb: "Record",
    submit: (values) =>
      chart(stay, "twelve-leads", {
        qtcMillis: Number(values.qtcMillis),
        formula: values.formula,
        qtMillis: numberOf(values.qtMillis),
        heartRateBpm: numberOf(values.heartRateBpm),
        at: timeOf(values),
        baseline: "baseline" in values,
      }),
    done: "Twelve-lead recorded.",
  });
}

/** @param {string} stay @param {ChartEntry} entry */
export function withdraw(stay, entry) {
  const baseline =
    entry.kind === "twelve_lead"
      ? " If it was made the baseline, that stays: record the right twelve-lead as the baseline, or reset it."
      : "";
  ask({
    title: "Withdraw this entry?",
    explanation: `${entry.text}. It stays listed as withdrawn, and no longer counts for a dose.${baseline}`,
    fields: [textArea("Reason", { name: "reason", maxlength: 1000 })],
    verb: "Withdraw",
    submit: (values) => chart(stay, path`chart/${entry.id}/withdraw`, values),
    done: "Entry withdrawn.",
  });
}

/** @param {string} text */
function numberOf(text) {
  return text === "" ? null : Number(text);
}
