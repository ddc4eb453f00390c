// A list of reports with its filters, search, order and pages.

import { el, formatCount, notice, plural, setChildren, severityBadge, statusBadge } from "./dom.js";
import { facetPanel, searchBox } from "./facets.js";

export const PAGE_SIZE = 50;

export function pageOffset(parameters) {
  return Math.max(Number.parseInt(parameters.get("offset"), 10) || 0, 0);
}

function reportRow(entry, href, showsRun) {
  const statuses = [entry.confidence, entry.review, entry.change ?? entry.detection];
  return el(
    "a.row",
    { href },
    severityBadge(entry.severity),
    el(
      "span.what",
      el("span.message", entry.message),
      el(
        "span.where",
        el("code", `${entry.file}:${entry.line}`),
        el("span", entry.checker),
        showsRun && el("span", entry.run),
      ),
    ),
    el(
      "span.statuses",
      statuses.filter((it) => it && it !== "unreviewed" && it !== "unresolved").map(statusBadge),
    ),
  );
}

/**
 * `load(parameters)` gives `{ total, items, counts }`, `href(entry)` a report's address, and
 * `navigate(parameters)` goes to the list's new address, which ends in a call of `show`.
 */
export function reportList({ facets, orders, load, href, navigate }) {
  let parameters = new URLSearchParams();

  function change(changes) {
    const next = new URLSearchParams(parameters);
    for (const [name, values] of Object.entries({ offset: [], ...changes })) {
      next.delete(name);
      values.forEach((value) => next.append(name, value));
    }
    navigate(next);
  }

  const filterNames = [...facets, "since", "until"];
  const panel = facetPanel(facets, change);
  const search = searchBox("Search messages", (text) => change({ message: text ? [text] : [] }));
  const order = el(
    "select",
    { "aria-label": "Order", onchange: () => change({ sort: [order.value] }) },
    orders.map((name) => el("option", { value: name }, `By ${name}`)),
  );
  const clear = el(
    "button",
    { onclick: () => change(Object.fromEntries(filterNames.map((name) => [name, []]))) },
    "Clear filters",
  );
  const [above, total, rows, pager] = [
    el("div"),
    el("h1", { "aria-live": "polite" }),
    el("div.rows"),
    el("div.pager"),
  ];
  const results = el(
    "div.results",
    above,
    el("div.toolbar", total, el("span.spring"), search.node, order, clear),
    rows,
    pager,
  );

  async function show(wanted) {
    parameters = wanted;
    const page = await load(wanted);
    if (parameters !== wanted) return null;
    const isFiltered = filterNames.some((name) => wanted.has(name));
    const showsRun =
      facets.includes("run") && page.counts.run.length > 1 && wanted.getAll("run").length !== 1;
    panel.update(page.counts, wanted);
    search.show(wanted.get("message") ?? "");
    order.value = wanted.get("sort") ?? orders[0];
    clear.disabled = !isFiltered;
    total.textContent = plural(page.total, "report");
    const nothing =
      page.items.length === 0 && notice(isFiltered ? "No report fits these filters" : "No reports");
    setChildren(
      rows,
      page.items.map((entry) => reportRow(entry, href(entry), showsRun)),
      nothing,
    );

    const offset = pageOffset(wanted);
    const turn = (label, to, disabled) =>
      el("button", { disabled, onclick: () => change({ offset: to > 0 ? [to] : [] }) }, label);
    const range = `${formatCount(offset + 1)} to ${formatCount(offset + page.items.length)} of ${formatCount(page.total)}`;
    const buttons = [
      turn("Previous", offset - PAGE_SIZE, offset === 0),
      turn("Next", offset + PAGE_SIZE, offset + PAGE_SIZE >= page.total),
    ];
    setChildren(
      pager,
      (page.total > PAGE_SIZE || offset > 0) && [
        el("span", page.items.length > 0 && range),
        buttons,
      ],
    );
    results.scrollTop = 0;
    return page;
  }

  const focusRow = (by) => () => {
    const all = [...rows.querySelectorAll("a.row")];
    all[Math.max(all.indexOf(document.activeElement) + by, 0)]?.focus();
  };
  const keys = { j: focusRow(1), k: focusRow(-1), "/": () => search.node.focus() };
  return { node: el("div.list", panel.node, results), above, show, change, keys };
}
