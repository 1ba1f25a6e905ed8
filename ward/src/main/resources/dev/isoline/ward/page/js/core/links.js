import { path } from "./api.js";

/** Leads to whoever is in the bed when it is opened. @param {string} id */
export const bedLink = (id) => path`#/beds/${id}`;

/** @param {string} stay */
export const stayLink = (stay) => path`#/stays/${stay}`;

/** @param {string} stay @param {number | string} hours */
export const reportLink = (stay, hours) => path`#/stays/${stay}/report/${hours}`;

/** @param {string} stay @param {number} at */
export const momentLink = (stay, at) => path`#/stays/${stay}/at/${Math.round(at)}`;

/** @param {string} id */
export const alertLink = (id) => path`#/alerts/${id}`;
