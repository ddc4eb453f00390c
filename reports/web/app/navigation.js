// Addresses, and moving between them without loading the document again.

const PRESENT = ["new", "unresolved", "reopened"].map((status) => ["detection", status]);
export const UNDISMISSED = ["unreviewed", "confirmed"].map((status) => ["review", status]);

export function navigate(address) {
  history.pushState(null, "", address);
  window.dispatchEvent(new PopStateEvent("popstate"));
}

export function runAddress(name) {
  return `/runs/${encodeURIComponent(name)}`;
}

/** Filters are given as `[name, value]`. */
export function listAddress(...filters) {
  return `/reports?${new URLSearchParams(filters)}`;
}

export function presentAddress(...filters) {
  return listAddress(...filters, ...PRESENT);
}

export function openAddress(...filters) {
  return presentAddress(...filters, ...UNDISMISSED);
}

/**
 * The list that was last shown, through which a report's page steps. `ids` stays as it was then,
 * so that a review does not move a report's neighbours. `extend()` adds the next page.
 */
export const lastList = { address: openAddress(), ids: [], extend: null };
