import { messageOf } from "../core/api.js";
import { el, fill, refresh } from "../core/dom.js";
import { capitalised, moment, signed, whole } from "../core/format.js";
import { bedOf, may } from "../core/store.js";
import { button, card, emptyNote } from "../core/widgets.js";
import { causeOf } from "../core/words.js";
import { fixLead, saveMarks, sign, undoCorrection } from "./beat-actions.js";
import { BeatFigure } from "./beat-figure.js";
import { attachCalipers } from "./calipers.js";
import { leadPicker } from "./leads.js";
import { intervalsOf, startingPlace } from "./marks.js";

/**
 * The averaged beat, with calipers for a clinician. The beat stands still while they are in use.
 * @param {AbortSignal} signal
 * @param {string} title
 */
export function beatCard(signal, title) {
  const figure = new BeatFigure(signal, 400);
  const leads = leadPicker(redraw);
  const start = button("Calipers", openCalipers, { hidden: true });
  const signButton = button("Sign…", () => newest && sign(stay, newest), { hidden: true });
  const leadButton = button(
    "QT lead…",
    () => {
      const bed = bedOf(stay);
      return bed && fixLead(bed, newest?.beat?.leads ?? []);
    },
    { hidden: true },
  );
  const absent = el("div");
  const basis = el("p", "tools quiet");
  const editor = el("div", "editor");
  const tools = [leads.element, leadButton, start, signButton];
  const element = card(title, tools, absent, figure.element, basis, editor);
  /** @type {Evidence | null} */
  let newest = null;
  let stay = "";
  let silent = false;
  /** @type {{evidence: Evidence, marks: Marks} | null} */
  let editing = null;

  function redraw() {
    const evidence = editing?.evidence ?? newest;
    leads.offer(evidence?.beat?.leads ?? []);
    figure.show(evidence, leads.group(), editing?.marks);
    figure.element.classList.toggle("editing", !!editing);
    start.hidden = !!editing || !evidence?.beat || !may("clinician");
    signButton.hidden = start.hidden || evidence?.measurement.qtcMillis === null;
    leadButton.hidden = start.hidden || !bedOf(stay);
    refresh(basis, ...(evidence && !editing ? basisOf(stay, evidence.measurement) : []));
    const cause = evidence
      ? `: ${silent ? "no signal" : causeOf(evidence.measurement.status)}`
      : "";
    refresh(absent, !evidence?.beat && emptyNote(`No averaged beat${cause}.`));
  }

  function openCalipers() {
    if (!newest?.beat) {
      return;
    }
    const shown = newest.beat.marks;
    const marks = {
      pOn: shown.pOn,
      qrsOn: startingPlace(shown, "qrsOn"),
      qrsOff: startingPlace(shown, "qrsOff"),
      tOff: shown.tOff,
    };
    editing = { evidence: newest, marks };
    redraw();
    const readout = el("p", { "aria-live": "polite" });
    const problem = el("p", { class: "problem", role: "alert" });
    const showReadout = () => refresh(readout, ...comparison(shown, marks));
    const place = attachCalipers(figure, marks, showReadout);
    /** @param {"pOn" | "tOff"} name @param {string} words */
    const absence = (name, words) => {
      const box = el("input", { type: "checkbox", checked: marks[name] === null });
      box.addEventListener("change", () => {
        marks[name] = box.checked ? null : startingPlace(marks, name);
        signMarks.hidden = marks.tOff === null;
        place();
        showReadout();
      });
      return el("label", "check", box, words);
    };
    const evidence = newest;
    /** @param {string} words @param {() => void} saved */
    const saver = (words, saved) => {
      const pressed = button(words, async () => {
        const bed = bedOf(stay);
        pressed.disabled = true;
        // The marks of a stay that has ended can still be signed.
        await (bed ? saveMarks(bed, evidence, marks, saved) : Promise.resolve(saved())).catch(
          (error) => {
            problem.textContent = capitalised(messageOf(error));
          },
        );
        pressed.disabled = false;
      });
      return pressed;
    };
    const saveButton = bedOf(stay) && saver("Save marks", closeCalipers);
    saveButton?.classList.add("primary");
    const signMarks = saver(saveButton ? "Save and sign…" : "Sign…", () => {
      closeCalipers();
      sign(stay, evidence, marks);
    });
    const help = `Beat of ${moment(newest.measurement.arrivedAt)}, held still. Drag a handle, or use ← and → (with Shift, 10 ms).`;
    showReadout();
    signMarks.hidden = marks.tOff === null;
    fill(
      editor,
      readout,
      el("p", "quiet", help),
      problem,
      el(
        "div",
        "tools",
        absence("pOn", "No P wave"),
        absence("tOff", "No T end"),
        button("Cancel", closeCalipers),
        signMarks,
        saveButton,
      ),
    );
    element.scrollIntoView({ block: "nearest" });
  }

  function closeCalipers() {
    editing = null;
    fill(editor);
    fill(figure.overlay);
    redraw();
    start.focus();
  }

  element.addEventListener(
    "keydown",
    (event) => editing && event.key === "Escape" && closeCalipers(),
  );
  return {
    element,
    /**
     * @param {Evidence | null} evidence
     * @param {string} ofStay
     * @param {boolean} [old] whether the monitor has fallen silent since
     */
    show(evidence, ofStay, old = false) {
      newest = evidence;
      stay = ofStay;
      silent = old;
      if (!editing) {
        redraw();
      }
    },
  };
}

/** @param {Marks} shown @param {Marks} moved */
function comparison(shown, moved) {
  const [before, after] = [intervalsOf(shown), intervalsOf(moved)];
  return /** @type {const} */ (["qt", "pr", "qrs"]).map((name) =>
    el(
      "span",
      { "data-interval": name },
      `${name.toUpperCase()} `,
      el("b", {}, whole(after[name])),
      whole(before[name]) === whole(after[name]) ? " ms" : ` ms (was ${whole(before[name])})`,
    ),
  );
}

/** What the QT rests on: the leads, and a clinician's marks. @param {string} stay @param {Measurement} measured */
function basisOf(stay, { leads, qtLead, correction }) {
  const lead = qtLead
    ? `QT lead fixed to ${qtLead}.`
    : leads.length > 0 && `Measured on ${leads.join(", ")}.`;
  if (!correction) {
    return [lead];
  }
  const { id, user, at, qtChangeMillis, noTEnd, holds } = correction;
  const what = noTEnd ? "“No T end” set" : `QT corrected by ${signed(qtChangeMillis)} ms`;
  const lapsed = holds ? "" : " The beat has changed its shape since.";
  const undoable = may("clinician") && bedOf(stay)?.latest?.correction?.id === id;
  return [
    el("span", {}, lead, ` ${what} by ${user}, ${moment(at)}.${lapsed}`),
    undoable && button("Undo correction", () => undoCorrection(stay, id), { "data-key": id }),
  ];
}
