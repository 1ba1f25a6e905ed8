import { path, post } from "../core/api.js";
import { colour } from "../core/colours.js";
import { ask } from "../core/dialog.js";
import { el, refresh } from "../core/dom.js";
import { capitalised, moment } from "../core/format.js";
import { icon } from "../core/icons.js";
import { pagedList } from "../core/paged-list.js";
import { axis, plot } from "../core/plot.js";
import { may, on } from "../core/store.js";
import { button, card, emptyNote } from "../core/widgets.js";
import { scoreList } from "./scores.js";

const STATES = /** @type {const} */ ({
  running: ["stale", "Running"],
  awaiting_approval: ["watch", "Waiting for approval"],
  approved: ["attended", "Approved, not yet published"],
  declined: ["withheld", "Declined"],
  published: ["normal", "Published"],
  rolled_back: ["withheld", "Published, then rolled back"],
  refused: ["withheld", "Refused"],
});

/**
 * The optimizer's runs for a scope, with the convergence of the newest or of one that is picked.
 * @param {AbortSignal} signal
 * @param {string} scope
 */
export function runsCard(signal, scope) {
  const caption = el("p", "legend");
  const holder = el("div", { role: "img", "aria-label": "Best cost by generation" });
  const convergence = el("div", { hidden: true }, caption, holder);
  const chart = plot(signal, holder, {
    height: 170,
    padding: [8, 14, 0, 0],
    cursor: { show: false },
    scales: { x: { time: false } },
    axes: [axis({ size: 28, incrs: [1, 2, 5, 10, 20, 50, 100, 200] }), axis({ size: 48 })],
    series: [{}, { stroke: () => colour("accent"), width: 2, points: { show: false } }],
  });
  let picked = "";
  /** @param {TuningRun} run */
  const pick = (run) => {
    picked = run.id;
    list.reload();
  };
  /** @param {TuningRun[]} runs */
  const render = (runs) => {
    const plotted = runs.filter((run) => run.convergence.length > 1);
    const shown = plotted.find((run) => run.id === picked) ?? plotted[0];
    convergence.hidden = !shown;
    if (shown) {
      const steps = shown.convergence;
      const words = `Best cost by generation, run of ${moment(shown.at)}`;
      refresh(caption, el("strong", {}, "Convergence"), words);
      chart.setData([steps.map((step) => step.generation), steps.map((step) => step.bestCost)]);
    }
    const items = runs.map((run) =>
      item(
        run,
        run !== shown && plotted.includes(run) && button("Show convergence", () => pick(run)),
      ),
    );
    return runs.length === 0
      ? emptyNote("The optimizer has not run.")
      : el("ol", "entries", ...items);
  };
  const list = pagedList(signal, path`/api/tuning/runs?scope=${scope}`, render);
  on("tuning", signal, list.reload);
  return card("Optimizer runs", [], convergence, list.element);
}

/** @param {TuningRun} run @param {Node | false} plotButton */
function item(run, plotButton) {
  const [level, words] = STATES[run.state];
  const progress =
    run.state === "running" &&
    `generation ${run.convergence.at(-1)?.generation} of ${run.generations}`;
  const facts = [
    moment(run.at),
    progress,
    run.data && `tuned on ${run.data} data`,
    run.decidedBy && `decided by ${run.decidedBy}`,
  ];
  const decidable = run.state === "awaiting_approval" && may("admin");
  return el(
    "li",
    { "data-key": run.id },
    el(
      "p",
      "tools",
      el("span", { class: "chip", "data-level": level }, icon(level), words),
      el("span", "quiet", facts.filter(Boolean).join(" · ")),
    ),
    run.reason && el("p", {}, capitalised(run.reason)),
    scoreList(run.scores),
    el(
      "div",
      { class: "tools", "data-key": run.state },
      decidable && button("Approve…", () => decide(run, "approve"), { class: "primary" }),
      decidable && button("Decline…", () => decide(run, "decline")),
      plotButton,
    ),
  );
}

/** @param {TuningRun} run @param {"approve" | "decline"} decision */
function decide(run, decision) {
  const approving = decision === "approve";
  ask({
    title: `${capitalised(decision)} this set?`,
    explanation: approving
      ? "The optimizer publishes it and the beds take it up at once. You can roll it back."
      : "The set in force stays.",
    verb: capitalised(decision),
    submit: () => post(path`/api/tuning/runs/${run.id}/${decision}`),
    done: approving ? "Set approved." : "Set declined.",
  });
}
