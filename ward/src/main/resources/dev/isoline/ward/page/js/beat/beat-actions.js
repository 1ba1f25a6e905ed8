import { chart } from "../chart/chart-forms.js";
import { ApiError, messageOf, path, post } from "../core/api.js";
import { ask, select } from "../core/dialog.js";
import { capitalised, moment, whole } from "../core/format.js";
import { bedOf, store } from "../core/store.js";
import { toast } from "../core/widgets.js";
import { intervalsOf } from "./marks.js";

/** What a clinician does with an averaged beat. */

const CONFIRMATION_NEEDED = 428;

/**
 * Saves the calipers. The server says when that needs a second look.
 * @param {Bed} bed
 * @param {Evidence} evidence
 * @param {Marks} marks
 * @param {() => void} saved
 */
export async function saveMarks(bed, evidence, marks, saved) {
  /** @param {boolean} confirmed */
  const save = async (confirmed) => {
    const body = { evidence: evidence.id, ...marks, confirmed };
    await post(path`/api/beds/${bed.id}/corrections`, body);
    toast(
      marks.tOff === null
        ? "Saved. QT is withheld until the beat changes its shape."
        : "Marks saved. QT follows them from the next window.",
    );
  };
  try {
    await save(false);
    saved();
  } catch (error) {
    if (!(error instanceof ApiError && error.status === CONFIRMATION_NEEDED)) {
      throw error;
    }
    ask({
      title: "Save this correction?",
      explanation: `${capitalised(error.message)}.`,
      verb: "Save correction",
      submit: () => save(true),
      after: saved,
    });
  }
}

/** @param {string} stay @param {Evidence} evidence @param {Marks} [marks] if they were moved */
export function sign(stay, evidence, marks) {
  const { arrivedAt, qtMillis, qtcMillis, formula } = evidence.measurement;
  const values = marks
    ? `QT ${whole(intervalsOf(marks).qt)} ms by your calipers`
    : `QT ${whole(qtMillis)} ms, QTc ${whole(qtcMillis)} ms (${capitalised(formula)})`;
  ask({
    title: `Sign as ${store.user.name}?`,
    explanation: `${values}, measured ${moment(arrivedAt)}. It is charted, and sent as a final result.`,
    verb: "Sign reading",
    submit: () => chart(stay, "signatures", { evidence: evidence.id, marks }),
    done: "Reading signed.",
  });
}

/** @param {string} stay @param {string} correction */
export function undoCorrection(stay, correction) {
  post(path`/api/beds/${bedOf(stay)?.id ?? ""}/undo-correction`, { stay, correction }).then(
    () => toast("Correction undone. It takes effect with the next window."),
    (error) => toast(`Not undone: ${messageOf(error)}`),
  );
}

/** @param {Bed} bed @param {string[]} leads */
export function fixLead(bed, leads) {
  const fixed = bed.latest?.qtLead ?? "";
  const choices = [...new Set(["", fixed, ...leads])].map((lead) => [lead, lead || "Automatic"]);
  ask({
    title: `QT lead for ${bed.label}`,
    explanation: "The baseline is carried across, so that this neither raises nor hides a rise.",
    fields: [select("Measure QT on", "lead", choices, fixed)],
    verb: "Set lead",
    submit: ({ lead }) =>
      post(path`/api/beds/${bed.id}/qt-lead`, { stay: bed.stay, lead: lead || null }),
    done: "QT lead set.",
  });
}
