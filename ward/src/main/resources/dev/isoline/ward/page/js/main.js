import { alertView } from "./alerts/alert-view.js";
import { alertsView } from "./alerts/alerts-view.js";
import { bedView } from "./bed/bed-view.js";
import { reportView } from "./bed/report-view.js";
import { get } from "./core/api.js";
import { assign, byId, fill } from "./core/dom.js";
import { reloader } from "./core/schedule.js";
import { emit, on, store } from "./core/store.js";
import { followWard } from "./core/stream.js";
import { startTheme } from "./core/theme.js";
import { emptyNote } from "./core/widgets.js";
import { showAttention } from "./shell/attention.js";
import { showBanners } from "./shell/banners.js";
import { showSession } from "./shell/session.js";
import { startSound } from "./shell/sound.js";
import { momentView } from "./stays/moment-view.js";
import { shiftView } from "./stays/shift-view.js";
import { stayView } from "./stays/stay-view.js";
import { staysView } from "./stays/stays-view.js";
import { tuningView } from "./tuning/tuning-view.js";
import { wardView } from "./ward/ward-view.js";

/**
 * A view is built from the parts of its address, and stops all it started at the signal.
 * @type {[RegExp, string, (signal: AbortSignal, ...parts: string[]) => HTMLElement][]}
 */
const ROUTES = [
  [/^(?:#\/?)?$/, "ward", wardView],
  [/^#\/beds\/([^/]+)$/, "ward", bedView],
  [/^#\/beds\/([^/]+)\/report\/(\d+)$/, "ward", bedView],
  [/^#\/stays$/, "stays", staysView],
  [/^#\/stays\/([^/]+)$/, "ward", stayView],
  [/^#\/stays\/([^/]+)\/at\/(\d+)$/, "ward", momentView],
  [/^#\/stays\/([^/]+)\/report\/(\d+)$/, "ward", reportView],
  [/^#\/shift\/(\d+)$/, "stays", shiftView],
  [/^#\/alerts$/, "alerts", alertsView],
  [/^#\/alerts\/([^/]+)$/, "alerts", alertView],
  [/^#\/tuning(?:\/([^/]+))?$/, "tuning", tuningView],
];

let leaving = new AbortController();

function route() {
  leaving.abort();
  leaving = new AbortController();
  for (const form of document.querySelectorAll("dialog")) {
    form.close();
  }
  const [pattern, section, view] = ROUTES.find(([each]) => each.test(location.hash)) ?? [];
  const parts = pattern?.exec(location.hash)?.slice(1).filter(Boolean) ?? [];
  for (const link of document.querySelectorAll("nav a")) {
    assign(link, { "aria-current": link.getAttribute("data-section") === section && "page" });
  }
  const content = view?.(leaving.signal, ...parts.map(decodeURIComponent));
  fill(byId("view"), content ?? emptyNote("There is no such page.")).focus();
  scrollTo(0, 0);
}

/** The sign-in page keeps the link that led to it. */
const link = sessionStorage.getItem("isoline.link");
sessionStorage.removeItem("isoline.link");
if (link?.startsWith("#/") && !location.hash) {
  history.replaceState(null, "", link);
}

startTheme();
startSound();
showBanners();
showAttention();
followWard();
setInterval(() => emit("tick"), 1000);
reloader(leaving.signal, async () => {
  store.user = await get("/whoami");
  showSession();
  addEventListener("hashchange", route);
  on("unit", undefined, route);
  route();
})();
