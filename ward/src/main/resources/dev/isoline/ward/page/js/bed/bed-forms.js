import { path, post } from "../core/api.js";
import { ask, input, select, textArea } from "../core/dialog.js";
import { el } from "../core/dom.js";
import { capitalised, patientLine } from "../core/format.js";
import { bedLink } from "../core/links.js";
import { store } from "../core/store.js";

/** The forms that change a bed. Each names the stay it was opened on. */

const FORMULAS = ["fridericia", "bazett", "framingham", "hodges"];

/** @type {[Exclude<keyof Limits, "formula" | "wideQrs">, string, number, number][]} */
const LIMITS = [
  ["qtcHighMillis", "QTc over (ms)", 300, 800],
  ["qtcRiseMillis", "QTc rise over (ms)", 10, 300],
  ["prLongMillis", "PR over (ms)", 100, 500],
  ["sustainSeconds", "Over a limit for (s)", 15, 3600],
  ["cannotAnalyzeSeconds", "No QT for (s)", 30, 7200],
  ["noBeatsSeconds", "No beats for (s)", 2, 60],
  ["noDataSeconds", "No data for (s)", 2, 3600],
  ["qtcCriticalMillis", "Critical QTc over (ms)", 300, 800],
  ["criticalSeconds", "Critical for (s)", 15, 600],
  ["ventricularSeconds", "Ventricular rhythm for (s)", 4, 120],
  ["leadOffSeconds", "Leads off for (s)", 4, 600],
];

const WIDE_QRS = [
  ["excess_width", "Less the width beyond 100 ms"],
  ["bogossian", "Bogossian"],
];

/** @param {Bed} bed @param {string} action @param {object} [values] */
function change(bed, action, values = {}) {
  return post(path`/api/beds/${bed.id}/${action}`, { stay: bed.stay, ...values });
}

/** @param {Bed} bed */
export function addNote(bed) {
  ask({
    title: `Note for ${bed.label}`,
    explanation: "It is marked on the trend at the present time.",
    fields: [textArea("Note, such as a drug and its dose", { name: "text", maxlength: 1000 })],
    verb: "Add note",
    submit: (values) => change(bed, "notes", values),
    done: "Note added.",
  });
}

/** @param {Bed} bed */
export function setLimits(bed) {
  const formulas = FORMULAS.map((name) => [name, capitalised(name)]);
  const numbers = LIMITS.map(([name, label, min, max]) =>
    input(label, { name, type: "number", min, max, value: bed.limits[name] }),
  );
  const formula = select("QTc formula", "formula", formulas, bed.limits.formula);
  const wideQrs = select("QTc with a wide QRS", "wideQrs", WIDE_QRS, bed.limits.wideQrs);
  ask({
    title: `Limits for ${bed.label}`,
    explanation: "They follow this patient, and go back to the defaults at discharge.",
    fields: [el("div", "fields", formula, wideQrs, ...numbers)],
    verb: "Set limits",
    submit: (values) => {
      const limits = Object.fromEntries(LIMITS.map(([name]) => [name, Number(values[name])]));
      return change(bed, "limits", { ...limits, formula: values.formula, wideQrs: values.wideQrs });
    },
    done: "Limits set.",
  });
}

/** @param {Bed} bed */
export function resetBaseline(bed) {
  ask({
    title: `Reset the baseline of ${bed.label}?`,
    explanation:
      "The next five good minutes become the new baseline. A rise that has already happened will no longer count.",
    verb: "Reset baseline",
    submit: () => change(bed, "reset-baseline"),
    done: "Baseline reset.",
  });
}

/** @param {Bed} bed */
export function rename(bed) {
  ask({
    title: `Rename ${bed.label}`,
    explanation: `Its monitor goes on sending as “${bed.id}”.`,
    fields: [input("Label", { name: "label", maxlength: 128, value: bed.label })],
    verb: "Rename",
    submit: (values) => post(path`/api/beds/${bed.id}/label`, values),
    done: "Bed renamed.",
  });
}

/** @param {Bed} bed */
export function transfer(bed) {
  ask({
    title: `Transfer from ${bed.label}`,
    explanation: `${patientLine(bed.patient)}. History, limits and baseline go with the patient.`,
    fields: freeBedField("To bed", "toBed", bed.id),
    verb: "Transfer",
    submit: async ({ toBed }) => {
      await change(bed, "transfer", { toBed: bedIdOf(toBed) });
      location.hash = bedLink(bedIdOf(toBed));
    },
    done: "Patient transferred.",
  });
}

/** @param {Bed} bed */
export function discharge(bed) {
  ask({
    title: `Discharge from ${bed.label}?`,
    explanation: `${patientLine(bed.patient)}. This ends the bed's alerts and clears its trend, baseline, limits and learnt marks. Export or print first if you need them.`,
    verb: "Discharge",
    submit: () => change(bed, "discharge"),
    done: "Patient discharged.",
  });
}

/** @param {Bed} [bed] without one, the form asks which */
export function admit(bed) {
  ask({
    title: bed ? `Admit to ${bed.label}` : "Admit a patient",
    explanation: "The patient starts with a trend of their own.",
    fields: [
      ...(bed ? [] : freeBedField("Bed", "bed", "")),
      input("Patient identifier", { name: "patientId", maxlength: 128 }),
      input("Name (optional)", { name: "patientName", maxlength: 128, required: false }),
    ],
    verb: "Admit",
    submit: ({ bed: typed, ...patient }) =>
      post(path`/api/beds/${bed?.id ?? bedIdOf(typed)}/admit`, patient),
    done: "Patient admitted.",
  });
}

/** @param {string} label @param {string} name @param {string} except */
function freeBedField(label, name, except) {
  const free = [...store.beds.values()].filter((bed) => !bed.patient && bed.id !== except);
  const options = free.map((bed) => el("option", { value: bed.id }, bed.label));
  return [
    input(`${label} (as its monitor names it)`, { name, maxlength: 128, list: "free-beds" }),
    el("datalist", { id: "free-beds" }, ...options),
  ];
}

/** People know beds by their labels, so one typed in place of an id means that bed. */
function bedIdOf(/** @type {string} */ typed) {
  const text = typed.trim();
  const labelled = [...store.beds.values()].find(
    (bed) => bed.label.toLowerCase() === text.toLowerCase(),
  );
  return store.beds.has(text) ? text : (labelled?.id ?? text);
}
