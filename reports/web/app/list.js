// The list of reports, and the comparison of two runs, which is the same list with a baseline.

import { el, formatCount, notice, setChildren, wording } from "../dom.js";
import { FACETS } from "../facets.js";
import { PAGE_SIZE, pageOffset, reportList } from "../table.js";
import { get, getAll, LARGEST_PAGE } from "./api.js";
import { lastList, navigate, UNDISMISSED } from "./navigation.js";

const CHANGES = { new: "only in", resolved: "only in", unresolved: "in both" };

function fetchReports(parameters, limit) {
  const query = new URLSearchParams(parameters);
  query.set("offset", pageOffset(parameters));
  query.set("limit", limit);
  return get("reports", query);
}

async function load(parameters) {
  const filters = [...parameters].filter(([name]) => name !== "offset" && name !== "sort");
  const [page, counts] = await Promise.all([
    fetchReports(parameters, PAGE_SIZE),
    get("counts", filters),
  ]);
  return { ...page, counts };
}

function remember(address, parameters, page) {
  const ids = page.items.map((entry) => entry.id);
  async function extend() {
    const { items } = await fetchReports(
      parameters,
      Math.min(ids.length + PAGE_SIZE, LARGEST_PAGE),
    );
    ids.push(...items.map((entry) => entry.id).filter((id) => !ids.includes(id)));
  }
  Object.assign(lastList, { address, ids, extend });
}

function serverList(facets) {
  const list = reportList({
    facets,
    orders: ["confidence", "severity", "file", "checker", "date"],
    load,
    href: (entry) => `/reports/${entry.id}`,
    navigate: (parameters) => navigate(`${location.pathname}?${parameters}`),
  });
  async function show(parameters) {
    const address = location.pathname + location.search;
    const page = await list.show(parameters);
    if (page) remember(address, parameters, page);
    return page;
  }
  return { ...list, show };
}

export async function reportsPage({ parameters }) {
  const { node, keys, show } = serverList(Object.keys(FACETS));
  await show(parameters);
  return { title: "Reports", node, keys, update: show };
}

/** Fills in the runs that the address leaves open: the latest one, against the one before it. */
function completed(parameters, names) {
  const whole = new URLSearchParams(parameters);
  if (!whole.has("run"))
    whole.set(
      "run",
      names.find((name) => name !== whole.get("baseline")),
    );
  if (!whole.has("baseline"))
    whole.set(
      "baseline",
      names.find((name) => name !== whole.get("run")),
    );
  if (!whole.has("change"))
    [["change", "new"], ...UNDISMISSED].forEach((filter) => whole.append(...filter));
  history.replaceState(null, "", `/compare?${whole}`);
  return whole;
}

export async function comparePage({ parameters: first }) {
  const names = (await getAll("runs")).map((run) => run.name);
  if (names.length < 2) {
    const hint = el("p", "Store a second run under another name, such as a branch's.");
    return {
      title: "Compare",
      node: el("div.page", el("section.card", notice("A comparison needs two runs", hint))),
    };
  }
  const list = serverList(
    Object.keys(FACETS).filter((name) => name !== "run" && name !== "detection"),
  );

  async function update(wanted) {
    const parameters = completed(wanted, names);
    const page = await list.show(parameters);
    if (!page) return;
    const [run, baseline] = [parameters.get("run"), parameters.get("baseline")];
    const choice = (name, label) => {
      const option = (value) =>
        el("option", { value, selected: value === parameters.get(name) }, value);
      return el(
        "label",
        label,
        el(
          "select",
          { name, onchange: ({ target }) => list.change({ [name]: [target.value] }) },
          names.map(option),
        ),
      );
    };
    const swap = el(
      "button",
      { onclick: () => list.change({ run: [baseline], baseline: [run] }) },
      "Swap",
    );
    const tile = ([change, where]) =>
      el(
        "button.tile",
        {
          "data-change": change,
          "aria-pressed": String(parameters.has("change", change)),
          onclick: () => list.change({ change: [change] }),
        },
        el(
          "span",
          `${wording(change)}, ${where} ${{ new: run, resolved: baseline }[change] ?? "runs"}`,
        ),
        el("b", formatCount(page.counts.change.find((it) => it.value === change)?.count ?? 0)),
      );
    const runs = el(
      "div.actions.sides",
      choice("run", "Compare"),
      choice("baseline", "with the baseline"),
      swap,
    );
    setChildren(
      list.above,
      el("div.comparison", runs, el("div.tiles", Object.entries(CHANGES).map(tile))),
    );
  }

  await update(first);
  return { title: "Compare", node: list.node, keys: list.keys, update };
}
