import { el } from "../core/dom.js";
import { moment, patientLine } from "../core/format.js";
import { stayLink } from "../core/links.js";
import { table } from "../core/widgets.js";

/** @param {Stay[]} stays */
export function stayList(stays) {
  const rows = stays.map((stay) => [
    el("a", { href: stayLink(stay.id) }, patientLine(stay.patient)),
    stay.label,
    moment(stay.startedAt),
    stay.endedAt === null ? "In the bed now" : moment(stay.endedAt),
  ]);
  return el("div", "stacking", table(["Patient", "Bed", "From", "Until"], rows));
}
