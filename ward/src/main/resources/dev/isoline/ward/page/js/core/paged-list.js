import { get, messageOf, path } from "./api.js";
import { el, refresh } from "./dom.js";
import { reloader } from "./schedule.js";
import { button, emptyNote } from "./widgets.js";

const PAGE_SIZE = 25;

/**
 * One of the API's paged lists, with a button for more while there is more.
 * @param {AbortSignal} signal
 * @param {string} url with a query
 * @param {(items: any[]) => Node} render
 */
export function pagedList(signal, url, render) {
  const element = el("div", "paged");
  let pages = 1;
  const showMore = () => {
    pages++;
    reload();
  };
  const load = async () => {
    const items = [];
    /** @type {string | null} */
    let next = "";
    for (let count = 0; count < pages && next !== null; count++) {
      /** @type {Page<unknown>} */
      const page = await get(url + path`&limit=${PAGE_SIZE}&after=${next}`);
      items.push(...page.items);
      next = page.next;
    }
    refresh(element, render(items), next !== null && button("Show older", showMore));
  };
  const reload = reloader(signal, load, (error) => refresh(element, emptyNote(messageOf(error))));
  reload();
  return { element, reload };
}
