import { messageOf, path, post } from "../core/api.js";
import { el, fill, refresh } from "../core/dom.js";
import { capitalised, moment, whole } from "../core/format.js";
import { may, store } from "../core/store.js";
import { button, card, emptyNote, toast } from "../core/widgets.js";
import { causeOf } from "../ward/triage.js";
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
  const absent = el("div");
  const editor = el("div", "editor");
  const element = card(title, [leads.element, start], absent, figure.element, editor);
  /** @type {Evidence | null} */
  let newest = null;
  /** @type {string | null} */
  let bed = null;
  /** @type {{evidence: Evidence, marks: Marks} | null} */
  let editing = null;

  function redraw() {
    const evidence = editing?.evidence ?? newest;
    leads.offer(evidence?.beat?.leads ?? []);
    figure.show(evidence, leads.group(), editing?.marks);
    figure.element.classList.toggle("editing", !!editing);
    start.hidden = !!editing || !evidence?.beat || bed === null || !may("clinician");
    const cause = evidence ? `: ${causeOf(evidence.measurement.status)}` : "";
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
        place();
        showReadout();
      });
      return el("label", "check", box, words);
    };
    const saveButton = button("Save marks", () => save(saveButton, problem), { class: "primary" });
    const help = `Beat of ${moment(newest.measurement.arrivedAt)}, held still. Drag a handle, or use ← and → (with Shift, 10 ms).`;
    showReadout();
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
        saveButton,
      ),
    );
    element.scrollIntoView({ block: "nearest" });
  }

  /** @param {HTMLButtonElement} pressed @param {HTMLElement} problem */
  async function save(pressed, problem) {
    pressed.disabled = true;
    try {
      const body = { evidence: editing?.evidence.id, ...editing?.marks };
      await post(path`/api/beds/${bed ?? ""}/corrections`, body);
      toast(`Marks saved. The optimizer will fit ${store.beds.get(bed ?? "")?.label} to them.`);
      closeCalipers();
    } catch (error) {
      problem.textContent = capitalised(messageOf(error));
      pressed.disabled = false;
    }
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
     * @param {string | null} correctableBed null when the patient has left it
     */
    show(evidence, correctableBed) {
      newest = evidence;
      bed = correctableBed;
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
