// The filters beside a list. Their whole state is in the address's parameters.

import {
  el,
  formatCount,
  GRADES,
  setChildren,
  severityBadge,
  SEVERITIES,
  sum,
  wording,
} from "./dom.js";

const SHOWN_OPTIONS = 6;
const TYPING_PAUSE_MS = 200;
const DAY_MS = 24 * 60 * 60 * 1000;

/** A facet with `values` always lists just those. One with `search` can also be typed into. */
export const FACETS = {
  run: { title: "Run" },
  confidence: { title: "Confidence", values: GRADES, show: wording },
  severity: { title: "Severity", values: SEVERITIES, show: severityBadge },
  review: {
    title: "Review status",
    values: ["unreviewed", "confirmed", "false_positive", "intentional"],
    show: wording,
  },
  detection: {
    title: "Detection status",
    values: ["new", "unresolved", "reopened", "resolved"],
    show: wording,
  },
  checker: { title: "Checker", search: "Part of a name" },
  file: { title: "File", search: "Part of a path" },
  message: { title: "Message", single: true },
  analyzer: { title: "Analyzer" },
  date: { title: "First detected" },
};

/** An input that calls back when typing pauses. `show` sets its text unless it is being typed in. */
export function searchBox(placeholder, onText) {
  let timer;
  const oninput = () => {
    clearTimeout(timer);
    timer = setTimeout(() => node.isConnected && onText(node.value.trim()), TYPING_PAUSE_MS);
  };
  const node = el("input", { type: "search", placeholder, "aria-label": placeholder, oninput });
  const show = (text) => {
    if (document.activeElement !== node) node.value = text;
  };
  return { node, show };
}

function option(key, label, count, checked, onchange) {
  return el(
    count > 0 || checked ? "label.option" : "label.option.empty",
    { title: typeof label === "string" && label },
    el("input", { type: "checkbox", checked, onchange, "data-key": key }),
    el("span.name", el("bdi", label)),
    el("span.count", formatCount(count)),
  );
}

function valueFacet(name, change) {
  const { values, show = (value) => value, search, single } = FACETS[name];
  const isTyped = (value) => single || (Boolean(search) && /^\*.*\*$/.test(value));
  const box = search && searchBox(search, (text) => change({ [name]: text ? [`*${text}*`] : [] }));
  const options = el("div.options", { "data-facet": name });
  let isExpanded = false;

  function update(counts, parameters) {
    const chosen = parameters.getAll(name);
    const typed = chosen.find(isTyped)?.replace(/^\*|\*$/g, "") ?? "";
    if (box) box.show(typed);
    const countOf = new Map(counts.map(({ value, count }) => [value, count]));
    const ticked = chosen.filter((value) => !isTyped(value) || countOf.has(value));
    const fitting = [...countOf.keys()].filter((value) =>
      value.toLowerCase().includes(typed.toLowerCase()),
    );
    const all = values ?? [...new Set([...fitting, ...ticked])];
    const shown = all.filter(
      (value, index) => isExpanded || index < SHOWN_OPTIONS || ticked.includes(value),
    );
    const toggled = (value) =>
      ticked.includes(value)
        ? ticked.filter((it) => it !== value)
        : [...(single ? [] : ticked), value];
    const draw = (value) =>
      option(`${name}=${value}`, show(value), countOf.get(value) ?? 0, ticked.includes(value), () =>
        change({ [name]: toggled(value) }),
      );
    const expand = () => {
      isExpanded = true;
      update(counts, parameters);
    };
    const more =
      all.length > shown.length &&
      el("button.more", { onclick: expand }, `${all.length - shown.length} more`);
    setChildren(options, shown.map(draw), more);
  }

  return { children: [box && box.node, options], update };
}

function dateFacet(change) {
  const input = (name, label) =>
    el("input", {
      type: "date",
      "aria-label": label,
      onchange: ({ target }) => change({ [name]: target.value ? [target.value] : [] }),
    });
  const [since, until] = [input("since", "From"), input("until", "To")];
  const options = el("div.options", { "data-facet": "date" });

  function update(counts, parameters) {
    for (const [node, name] of [
      [since, "since"],
      [until, "until"],
    ]) {
      if (document.activeElement !== node) node.value = parameters.get(name)?.slice(0, 10) ?? "";
    }
    const preset = ([label, days]) => {
      const first = new Date(Date.now() - (days - 1) * DAY_MS).toISOString().slice(0, 10);
      const count = sum(counts.filter(({ value }) => value >= first).map((it) => it.count));
      const checked = parameters.get("since") === first && !parameters.has("until");
      return option(label, label, count, checked, () =>
        change({ since: checked ? [] : [first], until: [] }),
      );
    };
    setChildren(
      options,
      [
        ["Today (UTC)", 1],
        ["Last 7 days", 7],
        ["Last 30 days", 30],
      ].map(preset),
    );
  }

  return { children: [options, el("div.range", since, until)], update };
}

/** `change({ name: values })` is called with the parameters to replace. */
export function facetPanel(names, change) {
  const facets = names.map((name) => ({
    name,
    ...(name === "date" ? dateFacet(change) : valueFacet(name, change)),
  }));
  const section = ({ name, children }) =>
    el("details", { open: true }, el("summary", FACETS[name].title), children);
  const node = el("aside.facets", { "aria-label": "Filters" }, facets.map(section));

  function update(counts, parameters) {
    const focused = document.activeElement?.dataset.key;
    facets.forEach((facet) => facet.update(counts[facet.name] ?? [], parameters));
    [...node.querySelectorAll("[data-key]")]
      .find((box) => box.dataset.key === focused)
      ?.focus({ preventScroll: true });
  }

  return { node, update };
}
