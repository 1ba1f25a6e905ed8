import { byId, el, refresh } from "../core/dom.js";
import { clock } from "../core/format.js";
import { icon } from "../core/icons.js";
import { on, store } from "../core/store.js";

/** Says so across the top of every view when the page, or a pager, cannot be relied on. */
export function showBanners() {
  on("tick", undefined, () => {
    document.body.dataset.link = store.link;
    const failing = store.receivers.filter((receiver) => !receiver.healthy);
    refresh(byId("banners"), linkBanner(), ...failing.map(receiverBanner));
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

/** @param {Receiver} receiver */
function receiverBanner({ name, pending, lastError }) {
  const detail = `${pending} waiting${lastError ? ` (${lastError})` : ""}. Retrying…`;
  return banner("technical", `Notifications are not reaching “${name}”.`, detail);
}

/** @param {"urgent" | "technical"} level @param {string} headline @param {string} detail */
function banner(level, headline, detail) {
  const words = el("span", {}, el("strong", {}, headline), ` ${detail}`);
  return el("p", { class: "banner", "data-level": level }, icon(level), words);
}
