import { path } from "./api.js";

/** @param {string} id */
export const bedLink = (id) => path`#/beds/${id}`;

/** @param {string} id @param {number} hours */
export const reportLink = (id, hours) => path`#/beds/${id}/report/${hours}`;

/** @param {string} id */
export const alertLink = (id) => path`#/alerts/${id}`;
