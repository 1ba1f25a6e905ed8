import { path, post } from "../core/api.js";
import { ask } from "../core/dialog.js";
import { el } from "../core/dom.js";
import { capitalised, moment } from "../core/format.js";
import { pagedList } from "../core/paged-list.js";
import { may, on } from "../core/store.js";
import { button, card, emptyNote } from "../core/widgets.js";
import { scoreList } from "./scores.js";

/**
 * The sets published for a scope, newest first.
 * @param {AbortSignal} signal
 * @param {string} scope
 */
export function historyCard(signal, scope) {
  /** @param {PublishedSet} set @param {number} at */
  const item = (set, at) =>
    el(
      "li",
      { "data-key": set.version },
      ...describeSet(set),
      at > 0 &&
        !set.removed &&
        may("admin") &&
        el(
          "div",
          "tools",
          button("Go back to this set…", () => rollBack(scope, set.version)),
        ),
    );
  const list = pagedList(signal, path`/api/tuning/history?scope=${scope}`, (sets) =>
    sets.length === 0
      ? emptyNote("Nothing has been published.")
      : el("ol", "entries", ...sets.map(item)),
  );
  on("tuning", signal, list.reload);
  return card("History", [], list.element);
}

/** @param {PublishedSet} set */
export function describeSet({ version, removed, at, author, reason, scores }) {
  const name = removed ? `Version ${version}: own set removed` : `Version ${version}`;
  const origin = [moment(at), author].filter(Boolean).join(" · ");
  return [
    el("p", "tools", el("strong", {}, name), el("span", "quiet", origin)),
    reason && el("p", {}, capitalised(reason)),
    scoreList(scores),
  ];
}

/** @param {string} scope @param {number} toVersion 0 for no set of the scope's own */
export function rollBack(scope, toVersion) {
  const fallback = scope === "default" ? "the shipped set" : "the default set";
  ask({
    title: `Roll back to ${toVersion === 0 ? fallback : `version ${toVersion}`}?`,
    explanation:
      "It takes effect at once. Baselines are measured again, so this alone raises no alert.",
    verb: "Roll back",
    submit: () => post("/api/tuning/rollback", { scope, toVersion }),
    done: "Rolled back.",
  });
}
