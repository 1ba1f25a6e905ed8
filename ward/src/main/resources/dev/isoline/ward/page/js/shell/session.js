import { byId, el, fill, refresh } from "../core/dom.js";
import { clock } from "../core/format.js";
import { icon } from "../core/icons.js";
import { chooseUnit, now, on, store } from "../core/store.js";
import { toggleTheme } from "../core/theme.js";
import { button } from "../core/widgets.js";
import { soundIsOn, toggleSound } from "./sound.js";

/** The right of the top bar: the unit, the time, the sound, the theme, and who is signed in. */
export function showSession() {
  const { name, role, signIn } = store.user;
  const time = el("span", "time");
  /** @type {HTMLSelectElement} */
  const unit = el("select", { "aria-label": "Unit", change: () => chooseUnit(unit.value) });
  const sound = button(
    "",
    () => {
      toggleSound();
      show();
    },
    { "aria-label": "Sound for unanswered alerts" },
  );
  const signOut = el("form", { method: "post", action: "/sign-out" }, el("button", {}, "Sign out"));
  const show = () => {
    const names = [...store.beds.values()].map((bed) => bed.unit);
    const units = [...new Set(["", store.unit, ...names])].sort();
    unit.hidden = units.length < 2;
    refresh(
      unit,
      ...units.map((value) =>
        el("option", { value, selected: value === store.unit }, value || "All units"),
      ),
    );
    sound.ariaPressed = String(soundIsOn());
    refresh(sound, icon(soundIsOn() ? "sound" : "silent"));
    refresh(time, store.link === "live" && el("span", "live", "Live"), clock(now()));
  };
  fill(
    byId("session"),
    unit,
    time,
    signIn && el("span", "who", `${name} · ${role.toLowerCase()}`),
    sound,
    button(icon("theme"), toggleTheme, { "aria-label": "Switch between light and dark" }),
    signIn && signOut,
  );
  on("tick", undefined, show);
  show();
}
