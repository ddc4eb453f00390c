// Calls the server. The token travels in a header, so no other site can make the browser send it.

import { preferences } from "../shell.js";

export const LARGEST_PAGE = 10000;

class ApiError extends Error {
  constructor(status, message) {
    super(message);
    this.status = status;
  }
}

/** Gives the answer as an object if it is JSON, else as text. */
export async function request(method, path, body) {
  const headers = {};
  const token = preferences.get("token");
  if (token) headers.Authorization = `Bearer ${encodeURIComponent(token)}`;
  if (body) headers["Content-Type"] = "application/json";
  const response = await fetch(`/api/v1/${path}`, {
    method,
    headers,
    body: body && JSON.stringify(body),
  }).catch(() => {
    throw new ApiError(0, "The server does not answer.");
  });
  const isJson = response.headers.get("Content-Type") === "application/json";
  const answer = await (isJson ? response.json() : response.text());
  if (!response.ok) throw new ApiError(response.status, answer.error ?? response.statusText);
  return answer;
}

export function get(path, parameters = {}) {
  return request("GET", `${path}?${new URLSearchParams(parameters)}`);
}

/** The items of every page of a list. */
export async function getAll(path) {
  const items = [];
  for (;;) {
    const page = await get(path, { limit: LARGEST_PAGE, offset: items.length });
    items.push(...page.items);
    if (page.items.length < LARGEST_PAGE) return items;
  }
}
