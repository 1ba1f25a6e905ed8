import { messageOf, path, post } from "../core/api.js";
import { byId, el, refresh } from "../core/dom.js";
import { clock, moment } from "../core/format.js";
import { icon } from "../core/icons.js";
import { stayLink } from "../core/links.js";
import { inUnit, may, on, store } from "../core/store.js";
import { button, toast } from "../core/widgets.js";
import { soundIsBlocked } from "./sound.js";

/** More would cover the beds. The others follow as these are seen. */
const MOST_NOTICES = 2;

/** Says so across the top of every view when the page, or a pager, cannot be relied on. */
export function showBanners() {
  on("tick", undefined, () => {
    document.body.dataset.link = store.link;
    const failing = store.receivers.filter((receiver) => !receiver.healthy);
    const mute =
      soundIsBlocked() &&
      banner("technical", "No sound yet.", "Click anywhere to let the browser play it.");
    const notices = store.notices.filter(inUnit);
    const shown = notices
      .slice(0, MOST_NOTICES)
      .map((notice, at) =>
        noticeBanner(notice, at === MOST_NOTICES - 1 ? notices.length - MOST_NOTICES : 0),
      );
    refresh(byId("banners"), linkBanner(), mute, ...failing.map(receiverBanner), ...shown);
  });
}

function linkBanner() {
  switch (store.link) {
    case "offline": {
      const since = store.heardAt ? `Nothing here is newer than ${clock(store.heardAt)}. ` : "";
      return banner("urgent", "Connection lost.", `${since}Watch the bedside monitors. Retrying…`);
    }
    case "lost":
      return banner(
        "urgent",
        "No measurements are arriving.",
        "The ward server cannot read from Kafka. Watch the bedside monitors. Retrying…",
      );
    case "rebuilding":
      return banner("technical", "Catching up.", "The ward server is reading its history.");
    default:
      return null;
  }
}

/** @param {Notice} notice @param {number} more how many are not shown */
function noticeBanner({ id, at, text, bed, stay }, more) {
  const where = bed ? `${store.beds.get(bed)?.label ?? bed}, ${moment(at)}:` : `${moment(at)}:`;
  const line = banner("watch", where, `${text}${more > 0 ? ` (${more} more)` : ""}`);
  const seen = () => post(path`/api/notices/${id}/seen`).catch((error) => toast(messageOf(error)));
  line.append(
    el(
      "span",
      { class: "tools", "data-key": id },
      stay && el("a", { class: "button", href: stayLink(stay) }, "Open"),
      may("clinician") && button("Seen", seen),
    ),
  );
  return line;
}

/** @param {Receiver} receiver */
function receiverBanner({ name, pending, lastError }) {
  const detail = `${pending} waiting${lastError ? ` (${lastError})` : ""}. Retrying…`;
  return banner("technical", `Notifications are not reaching “${name}”.`, detail);
}

/** @param {"urgent" | "technical" | "watch"} level @param {string} headline @param {string} detail */
function banner(level, headline, detail) {
  const words = el("span", {}, el("strong", {}, headline), ` ${detail}`);
  return el("p", { class: "banner", "data-level": level }, icon(level), words);
}
