/** Calls the ward's API. A failure is an ApiError whose message can be shown as it is. */

const TIMEOUT_MILLIS = 20_000;

export class ApiError extends Error {
  /** @param {number} status 0 when there was no answer @param {string} message */
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/**
 * A path whose substituted parts are escaped: path`/api/beds/${id}`.
 * @param {TemplateStringsArray} fixed
 * @param {...(string | number)} parts
 */
export function path(fixed, ...parts) {
  return String.raw({ raw: fixed }, ...parts.map(encodeURIComponent));
}

/**
 * @param {string} url
 * @returns {Promise<any>}
 */
export function get(url) {
  return request(url, {});
}

/**
 * @param {string} url
 * @param {object} [body]
 */
export function post(url, body = {}, method = "POST") {
  const headers = { "Content-Type": "application/json" };
  return request(url, { method, headers, body: JSON.stringify(body) });
}

/** @param {unknown} error */
export function messageOf(error) {
  return error instanceof Error ? error.message : String(error);
}

/** @param {string} url @param {RequestInit} options */
async function request(url, options) {
  const signal = AbortSignal.timeout(TIMEOUT_MILLIS);
  const response = await fetch(url, { ...options, signal }).catch(() => {
    throw new ApiError(0, "The ward server does not answer.");
  });
  if (response.status === 401) {
    location.assign(`/sign-in${location.hash}`);
  }
  const isJson = response.headers.get("Content-Type")?.includes("json");
  const body = isJson ? await response.json() : null;
  if (!response.ok) {
    throw new ApiError(response.status, body?.error ?? `The server answered ${response.status}.`);
  }
  return body;
}
