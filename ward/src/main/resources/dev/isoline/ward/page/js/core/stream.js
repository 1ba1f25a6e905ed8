import { get, path } from "./api.js";
import { emit, store } from "./store.js";

/** The server ticks every two seconds, so this much silence is a lost connection. */
const SILENCE_MILLIS = 7000;
const RETRY_MILLIS = 1500;
/** Browsers allow six connections to a server, so hidden tabs only look in now and then. */
const HIDDEN_PAUSE_MILLIS = 10_000;

let lastId = "";
let timer = 0;
/** @type {EventSource | null} */
let source = null;

/** Keeps the store current, and reconnects for as long as the page is open. */
export function followWard() {
  document.addEventListener("visibilitychange", () => document.hidden || source || connect());
  connect();
}

function connect() {
  const batch = emptyBatch();
  source = new EventSource(path`/api/events?after=${lastId}`);
  source.addEventListener("reset", () => Object.assign(batch, emptyBatch(), { reset: true }));
  source.addEventListener("bed", (event) => batch.beds.push(JSON.parse(event.data)));
  source.addEventListener("alert", (event) => batch.alerts.push(JSON.parse(event.data)));
  source.addEventListener("tuning", () => Object.assign(batch, { tuning: true }));
  source.addEventListener("tick", (event) => {
    lastId = event.lastEventId;
    if (document.hidden) {
      reconnectIn(HIDDEN_PAUSE_MILLIS);
    } else {
      after(SILENCE_MILLIS, lose);
    }
    apply(batch, JSON.parse(event.data));
    Object.assign(batch, emptyBatch());
  });
  source.addEventListener("error", lose);
  after(SILENCE_MILLIS, lose);
}

/** @returns {{reset: boolean, tuning: boolean, beds: Bed[], alerts: Alert[]}} */
function emptyBatch() {
  return { reset: false, tuning: false, beds: [], alerts: [] };
}

/** @param {ReturnType<typeof emptyBatch>} batch @param {Tick} tick */
function apply(batch, tick) {
  if (batch.reset) {
    store.beds.clear();
    store.alerts.clear();
  }
  for (const bed of batch.beds) {
    store.beds.set(bed.id, bed);
  }
  for (const alert of batch.alerts) {
    if (alert.clearedAt === null) {
      store.alerts.set(alert.id, alert);
    } else {
      store.alerts.delete(alert.id);
    }
  }
  store.link = tick.feed;
  store.receivers = tick.receivers;
  store.notices = tick.notices;
  store.heardAt = tick.now;
  store.clockOffsetMillis = tick.now - Date.now();
  if (batch.reset || batch.alerts.length > 0) {
    emit("alerts");
  }
  if (batch.reset || batch.tuning) {
    emit("tuning");
  }
  emit("tick");
}

function lose() {
  reconnectIn(RETRY_MILLIS);
  store.link = "offline";
  emit("tick");
  // An EventSource does not say why it failed. If the session has ended, this leads to sign-in.
  get("/whoami").catch(() => undefined);
}

/** @param {number} millis */
function reconnectIn(millis) {
  source?.close();
  source = null;
  after(millis, connect);
}

/** @param {number} millis @param {() => void} action */
function after(millis, action) {
  clearTimeout(timer);
  timer = setTimeout(action, millis);
}
