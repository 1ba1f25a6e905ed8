import { svg } from "./dom.js";

/** Each state has its own shape, so that none is told by colour alone. */
const PATHS = {
  urgent: "M12 3 22 20H2ZM12 10v4.5M12 17.2v.1",
  technical: "M12 2 22 12 12 22 2 12ZM12 8v5M12 16v.1",
  attended: "M4 4h16v16H4ZM8 12l3 3 5-6",
  watch: "M4 17 10 11l4 3 6-7M15 7h5v5",
  advisory: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18ZM12 11v5M12 8v.1",
  withheld: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18ZM5.6 5.6l12.8 12.8",
  stale: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18ZM12 7v5l3 2",
  normal: "M5 12.5l4.5 4.5L19 7",
  vacant: "M6 12h12",
  theme: "M20 14.5A8.5 8.5 0 1 1 9.5 4 7 7 0 0 0 20 14.5Z",
  sound: "M4 9h4l5-4v14l-5-4H4ZM16.5 8.5a5 5 0 0 1 0 7M19 6a8.5 8.5 0 0 1 0 12",
  silent: "M4 9h4l5-4v14l-5-4H4ZM17 9.5l5 5M22 9.5l-5 5",
  back: "M14 6l-6 6 6 6",
  pause: "M8 5v14M16 5v14",
  play: "M7 4l13 8-13 8Z",
};

/** @param {keyof typeof PATHS} name */
export function icon(name) {
  const frame = { class: "icon", viewBox: "0 0 24 24", "aria-hidden": "true" };
  return svg("svg", frame, svg("path", { d: PATHS[name] }));
}
