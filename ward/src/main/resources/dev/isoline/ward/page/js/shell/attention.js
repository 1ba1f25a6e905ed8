import { alertTitle, needsAttention } from "../alerts/alert-words.js";
import { byId, refresh } from "../core/dom.js";
import { now, on, store } from "../core/store.js";

/** Counts unanswered alerts in the top bar and the tab's title, and tells a screen reader. */
export function showAttention() {
  let announced = new Set();
  on("tick", undefined, () => {
    const waiting = [...store.alerts.values()].filter(
      (alert) => alert.priority !== "advisory" && needsAttention(alert, now()),
    );
    const count = byId("alert-count");
    count.hidden = waiting.length === 0;
    refresh(count, String(waiting.length));
    const lost = store.link === "offline" || store.link === "lost";
    const prefix = waiting.length > 0 ? `(${waiting.length}) ` : "";
    document.title = lost ? "Connection lost · Isoline" : `${prefix}Isoline`;
    const fresh = waiting.filter((alert) => !announced.has(alert.id));
    if (fresh.length > 0) {
      const lines = fresh.slice(0, 3).map((alert) => `${alert.label}: ${alertTitle(alert)}`);
      byId("announcer").textContent = lines.join(". ");
    }
    announced = new Set(waiting.map((alert) => alert.id));
  });
}
