/** What the event stream has told the page. Views read it and listen for changes. */

const ROLES = ["viewer", "clinician", "admin"];
const changes = new EventTarget();

export const store = {
  /** @type {Map<string, Bed>} */
  beds: new Map(),
  /** The alerts that have not cleared. @type {Map<string, Alert>} */
  alerts: new Map(),
  /** @type {Receiver[]} */
  receivers: [],
  /** @type {Feed | "connecting" | "offline"} */
  link: "connecting",
  /** When the server last spoke, on its clock. */
  heardAt: 0,
  /** How far the server's clock is ahead of this browser's. */
  clockOffsetMillis: 0,
  user: { name: "", role: "viewer", signIn: false },
};

/** The server's time: this browser's own clock may be wrong. */
export function now() {
  return Date.now() + store.clockOffsetMillis;
}

/** @param {Role} role */
export function may(role) {
  return ROLES.indexOf(store.user.role.toLowerCase()) >= ROLES.indexOf(role);
}

/** @param {string} bed */
export function openAlertsOf(bed) {
  return [...store.alerts.values()].filter((alert) => alert.bed === bed);
}

/**
 * "tick" follows every batch of changes, and comes each second besides, since values age.
 * @typedef {"tick" | "alerts" | "tuning" | "theme"} Change
 */

/** @param {Change} change @param {AbortSignal | undefined} signal @param {() => void} listener */
export function on(change, signal, listener) {
  changes.addEventListener(change, listener, { signal });
}

/** @param {Change} change */
export function emit(change) {
  changes.dispatchEvent(new Event(change));
}
