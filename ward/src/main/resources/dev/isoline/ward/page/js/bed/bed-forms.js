import { get, messageOf, path, post } from "../core/api.js";
import { ask, input, select, textArea } from "../core/dialog.js";
import { el } from "../core/dom.js";
import { FORMULAS, patientLine } from "../core/format.js";
import { bedLink } from "../core/links.js";
import { store } from "../core/store.js";
import { toast } from "../core/widgets.js";

/** The forms that change a bed. Each names the stay it was opened on. */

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
    fields: [textArea("Note", { name: "text", maxlength: 1000 })],
    verb: "Add note",
    submit: (values) => change(bed, "notes", values),
    done: "Note added.",
  });
}

/** @param {Bed} bed */
export function setLimits(bed) {
  const numbers = LIMITS.map(([name, label, min, max]) =>
    input(label, { name, type: "number", min, max, value: bed.limits[name] }),
  );
  const formula = select("QTc formula", "formula", FORMULAS, bed.limits.formula);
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
export async function transfer(bed) {
  ask({
    title: `Transfer from ${bed.label}`,
    explanation: `${patientLine(bed.patient)}. History, alerts, limits and baseline go with the patient.`,
    fields: await freeBedFields("To bed", bed.id),
    verb: "Transfer",
    submit: (values) => change(bed, "transfer", { toBed: chosenBed(values) }),
    done: "Patient transferred.",
  });
}

/** @param {Bed} bed */
export function discharge(bed) {
  ask({
    title: `Discharge from ${bed.label}?`,
    explanation: `${patientLine(bed.patient)}. This ends the monitoring and its alerts. The history stays under Stays for 7 days.`,
    verb: "Discharge",
    submit: () => change(bed, "discharge"),
    done: "Patient discharged.",
  });
}

/** @param {Stay} stay */
export function undoDischarge(stay) {
  ask({
    title: "Undo the discharge?",
    explanation: `${patientLine(stay.patient)} goes back to ${stay.label}, with history, limits and baseline.`,
    verb: "Undo discharge",
    submit: () => post(path`/api/stays/${stay.id}/undo-discharge`),
    done: "Discharge undone.",
  });
}

/** @param {Bed} [bed] without one, the form asks which */
export async function admit(bed) {
  ask({
    title: bed ? `Admit to ${bed.label}` : "Admit a patient",
    explanation: "The patient starts with a trend of their own.",
    fields: [
      ...(bed ? [] : await freeBedFields("Bed", "")),
      input("Patient identifier", { name: "patientId", maxlength: 128 }),
      input("Name (optional)", { name: "patientName", maxlength: 128, required: false }),
    ],
    verb: "Admit",
    submit: async (values) => {
      const { patientId, patientName } = values;
      await post(path`/api/beds/${bed?.id ?? chosenBed(values)}/admit`, { patientId, patientName });
      if (bed) {
        await stayOver(bed);
        location.replace(bedLink(bed.id));
      }
    },
    done: "Patient admitted.",
  });
}

/** Waits a moment for the event stream to tell who has the bed now. @param {Bed} bed */
async function stayOver({ id, stay }) {
  for (let turn = 0; turn < 50 && store.beds.get(id)?.stay === stay; turn++) {
    await new Promise((resume) => setTimeout(resume, 100));
  }
}

/**
 * A choice of the known beds that have no patient. A bed that never sent has to be asked for.
 * @param {string} label
 * @param {string} except
 */
async function freeBedFields(label, except) {
  /** @type {{items: {id: string, label: string, unit: string}[]}} */
  const { items } = await get("/api/free-beds").catch((error) => {
    toast(messageOf(error));
    throw error;
  });
  const options = items
    .filter(({ id }) => id !== except)
    .map((bed) =>
      el("option", { value: bed.id }, [bed.label, bed.unit].filter(Boolean).join(" · ")),
    );
  const other = el("option", { value: " " }, "A bed that is new to Isoline…");
  const blank = options.length > 0 && el("option", { value: "" }, "Choose a bed");
  const choice = el("select", { name: "known", required: true }, blank, ...options, other);
  const typed = input("Its id, exactly as its monitor sends it", { name: "bed", maxlength: 128 });
  const show = () => {
    typed.hidden = !other.selected;
    Object.assign(typed.control ?? {}, { disabled: typed.hidden });
  };
  choice.addEventListener("change", show);
  show();
  return [el("label", "field", label, choice), typed];
}

/** @param {Record<string, string>} values */
function chosenBed({ known, bed }) {
  return bed?.trim() ?? known;
}

/** @param {Bed} bed */
export async function assignDevice(bed) {
  /** @type {{items: {device: string, bed: string | null, stay: string | null}[]}} */
  const { items } = await get("/api/devices").catch(() => ({ items: [] }));
  const here = items
    .filter((each) => each.bed === bed.id || each.stay === bed.stay)
    .map(({ device }) => device);
  const choices = [
    ["bed", `This bed, ${bed.label}`],
    ...(bed.patient ? [["stay", "This patient, in any bed"]] : []),
    ["none", "Nothing: end its assignment"],
  ];
  ask({
    title: "Assign a device",
    explanation: `${here.length > 0 ? `Assigned here: ${here.join(", ")}. ` : ""}A telemetry pack that is assigned to a patient follows a transfer.`,
    fields: [
      input("Device, as it names itself", { name: "device", maxlength: 128, value: here[0] }),
      select("Assign to", "to", choices, bed.patient ? "stay" : "bed"),
    ],
    verb: "Assign",
    submit: ({ device, to }) =>
      post(
        path`/api/devices/${device.trim()}`,
        to === "stay" ? { stay: bed.stay } : { bed: bed.id },
        to === "none" ? "DELETE" : "PUT",
      ),
    done: "Assignment changed.",
  });
}
