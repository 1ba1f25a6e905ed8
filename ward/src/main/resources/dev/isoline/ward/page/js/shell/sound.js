/** A chime for a station that asks for one. Browsers play nothing until the page is touched. */

const KEY = "isoline.sound";
const PAUSE_MILLIS = 10_000;

/** @type {AudioContext | undefined} */
let audio;
let playedAt = Number.NEGATIVE_INFINITY;

export function soundIsOn() {
  return localStorage.getItem(KEY) === "on";
}

/** Whether the sound is on, but the browser waits for a click before it plays any. */
export function soundIsBlocked() {
  return soundIsOn() && audio?.state !== "running";
}

export function toggleSound() {
  localStorage.setItem(KEY, soundIsOn() ? "off" : "on");
  if (soundIsOn()) {
    wake().then(() => play(1));
  }
}

export function startSound() {
  const wakeIfOn = () => soundIsBlocked() && wake();
  addEventListener("click", wakeIfOn);
  addEventListener("keydown", wakeIfOn);
  wakeIfOn();
}

/** Chimes, unless it has just done so. @param {number} notes more for what is graver */
export function chime(notes) {
  if (soundIsOn() && performance.now() - playedAt > PAUSE_MILLIS) {
    play(notes);
  }
}

function wake() {
  audio ??= new AudioContext();
  return audio.resume();
}

/** @param {number} notes */
function play(notes) {
  if (audio?.state !== "running") {
    return;
  }
  playedAt = performance.now();
  for (let note = 0; note < notes; note++) {
    const start = audio.currentTime + note * 0.25;
    const tone = new OscillatorNode(audio, { type: "triangle", frequency: 660 + 110 * note });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.4, start).exponentialRampToValueAtTime(0.001, start + 0.22);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.22);
  }
}
