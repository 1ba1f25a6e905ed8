/** What the event stream has told the page. Views read it and listen for changes. */

const ROLES = ["viewer", "clinician", "admin"];
const UNIT_KEY = "isoline.unit";
const changes = new EventTarget();

export const store = {
  /** @type {Map<string, Bed>} */
  beds: new Map(),
  /** The alerts that have not cleared. @type {Map<string, Alert>} */
  alerts: new Map(),
  /** @type {Receiver[]} */
  receivers: [],
  /** @type {Notice[]} */
  notices: [],
  /** @type {Feed | "connecting" | "offline"} */
  link: "connecting",
  /** When the server last spoke, on its clock. */
  heardAt: 0,
  /** How far the server's clock is ahead of this browser's. */
  clockOffsetMillis: 0,
  /** The unit that this station shows; empty for all. */
  unit: localStorage.getItem(UNIT_KEY) ?? "",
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

/** @param {string} unit */
export function chooseUnit(unit) {
  store.unit = unit;
  localStorage.setItem(UNIT_KEY, unit);
  emit("unit");
}

/** A bed in no unit is shown in all, so that somebody sees it. @param {{unit: string}} place */
export function inUnit({ unit }) {
  return !store.unit || !unit || unit === store.unit;
}

export function alertsInUnit() {
  return [...store.alerts.values()].filter(inUnit);
}

/** The bed that a stay is in now, if any. @param {string} stay */
export function bedOf(stay) {
  return [...store.beds.values()].find((bed) => bed.stay === stay);
}

/** @param {string} stay */
export function openAlertsOf(stay) {
  return [...store.alerts.values()].filter((alert) => alert.stay === stay);
}

/**
 * "tick" follows every batch of changes, and comes each second besides, since values age.
 * @typedef {"tick" | "alerts" | "tuning" | "charted" | "unit"} Change
 */

/** @param {Change} change @param {AbortSignal | undefined} signal @param {() => void} listener */
export function on(change, signal, listener) {
  changes.addEventListener(change, listener, { signal });
}

/** @param {Change} change */
export function emit(change) {
  changes.dispatchEvent(new Event(change));
}
