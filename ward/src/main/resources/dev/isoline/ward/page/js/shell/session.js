import { byId, el, fill, refresh } from "../core/dom.js";
import { clock } from "../core/format.js";
import { icon } from "../core/icons.js";
import { now, on, store } from "../core/store.js";
import { toggleTheme } from "../core/theme.js";
import { button } from "../core/widgets.js";

/** The right of the top bar: the time, the theme, and who is signed in. */
export function showSession() {
  const { name, role, signIn } = store.user;
  const time = el("span", "time");
  const signOut = el("form", { method: "post", action: "/sign-out" }, el("button", {}, "Sign out"));
  fill(
    byId("session"),
    time,
    signIn && el("span", "who", `${name} · ${role.toLowerCase()}`),
    button(icon("theme"), toggleTheme, { "aria-label": "Switch between light and dark" }),
    signIn && signOut,
  );
  on("tick", undefined, () =>
    refresh(time, store.link === "live" && el("span", "live", "Live"), clock(now())),
  );
}
