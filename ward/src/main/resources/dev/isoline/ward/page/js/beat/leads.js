import { el, fill } from "../core/dom.js";

/** Twelve leads are read in threes, and three is what fits. */
const GROUP = 3;

/** The indexes of the leads in a group. @param {string[]} leads @param {number} group */
export function leadsIn(leads, group) {
  const first = group * GROUP < leads.length ? group * GROUP : 0;
  return [...leads.keys()].slice(first, first + GROUP);
}

/** A choice of group, hidden unless there is more than one. @param {() => void} changed */
export function leadPicker(changed) {
  const element = el("select", { "aria-label": "Leads", hidden: true, change: changed });
  let offered = "";
  return {
    element,
    group: () => Math.max(0, element.selectedIndex),
    /** @param {string[]} leads */
    offer(leads) {
      if (leads.join() !== offered) {
        offered = leads.join();
        const groups = Array.from({ length: Math.ceil(leads.length / GROUP) }, (_, group) =>
          leadsIn(leads, group).map((lead) => leads[lead]),
        );
        fill(element, ...groups.map((names) => el("option", {}, names.join(", "))));
        element.hidden = groups.length < 2;
      }
    },
  };
}
