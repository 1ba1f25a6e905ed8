import { path } from "../core/api.js";
import { el, fill } from "../core/dom.js";
import { pagedList } from "../core/paged-list.js";
import { store } from "../core/store.js";
import { card, emptyNote, searchBox } from "../core/widgets.js";
import { stayList } from "./stay-list.js";

/** Finds present and ended stays. @param {AbortSignal} signal */
export function staysView(signal) {
  const found = el("div");
  let retyped = new AbortController();
  const show = () => {
    retyped.abort();
    retyped = new AbortController();
    const list = pagedList(
      AbortSignal.any([signal, retyped.signal]),
      path`/api/stays?search=${search.value.trim()}&unit=${store.unit}`,
      (stays) =>
        stays.length > 0 ? stayList(stays) : emptyNote("No such stay in the last 7 days."),
    );
    fill(found, list.element);
  };
  const search = searchBox("Name or identifier", found, show);
  show();
  const report = el("a", { class: "button", href: "#/shift/12" }, "Shift report");
  return el(
    "div",
    "view narrow",
    el("div", "heading", el("h1", "title", "Stays"), report),
    card("Last 7 days", [search], found),
  );
}
