import { isQtAlert, needsAttention } from "../alerts/alert-words.js";
import { itemsOf } from "../alerts/episodes.js";
import { byId, refresh } from "../core/dom.js";
import { alertsInUnit, now, on, store } from "../core/store.js";
import { chime } from "./sound.js";

/** A connection that is back within this time makes no sound. */
const QUIET_LOSS_MILLIS = 15_000;

/** Tells of unanswered alerts: in the top bar, in the tab's title, to a screen reader, by sound. */
export function showAttention() {
  let announced = new Set();
  let liveAt = now();
  on("tick", undefined, () => {
    const waiting = itemsOf(alertsInUnit()).filter(
      (item) => item.priority !== "advisory" && needsAttention(item, now()),
    );
    const count = byId("alert-count");
    count.hidden = waiting.length === 0;
    refresh(count, String(waiting.length));
    const lost = store.link === "offline" || store.link === "lost";
    const prefix = waiting.length > 0 ? `(${waiting.length}) ` : "";
    document.title = lost ? "Connection lost · Isoline" : `${prefix}Isoline`;
    const fresh = waiting.filter((item) => !announced.has(item.id));
    if (fresh.length > 0) {
      const lines = fresh.slice(0, 3).map((item) => `${item.label}: ${item.title}`);
      byId("announcer").textContent = lines.join(". ");
    }
    announced = new Set(waiting.map((item) => item.id));
    liveAt = lost ? liveAt : now();
    if (waiting.length > 0 || now() - liveAt > QUIET_LOSS_MILLIS) {
      chime(waiting.some(isQtAlert) ? 3 : 2);
    }
  });
}
