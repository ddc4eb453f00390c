// The list of runs, and one run's history.

import { el, formatCount, notice, plural, severityBadge, SEVERITIES, sum } from "../dom.js";
import { get, getAll, request } from "./api.js";
import { formatTime, sparkline, timelineCard } from "./chart.js";
import { listAddress, navigate, openAddress, runAddress } from "./navigation.js";

/** Headings that start with `#` are of columns of numbers. */
export function dataTable(headings, rows) {
  const cell = (tag, content, index) =>
    el(headings[index].startsWith("#") ? `${tag}.numeric` : tag, content);
  const head = el(
    "thead",
    el(
      "tr",
      headings.map((heading, index) => cell("th", heading.replace("#", ""), index)),
    ),
  );
  const body = el(
    "tbody",
    rows.map((row) =>
      el(
        "tr",
        row.map((content, index) => cell("td", content, index)),
      ),
    ),
  );
  return el("div.table", el("table", head, body));
}

export function countLink(count, href) {
  return count > 0 ? el("a.link", { href }, formatCount(count)) : el("span.faint", "0");
}

export function severityTiles(open, filters) {
  const tile = (label, count, href) => el("a.tile", { href }, label, el("b", formatCount(count)));
  const ofSeverity = (it) =>
    tile(severityBadge(it), open[it] ?? 0, openAddress(...filters, ["severity", it]));
  return el(
    "div.tiles",
    tile(el("span", "Open"), sum(Object.values(open)), openAddress(...filters)),
    SEVERITIES.map(ofSeverity),
  );
}

function changes(snapshot, run) {
  const change = (status, sign) => {
    const href = run && listAddress(["run", run], ["detection", status]);
    const text = `${sign}${formatCount(snapshot[status])} ${status}`;
    return (
      snapshot[status] > 0 &&
      el(href ? "a.status" : "span.status", { href, "data-status": status }, text)
    );
  };
  const all = [change("new", "+"), change("reopened", "+"), change("resolved", "−")];
  return el("span.actions", all.some(Boolean) ? all : el("span.faint", "No change"));
}

function severityCounts(open, run) {
  const count = (severity) => {
    const href = run && openAddress(["run", run], ["severity", severity]);
    return el(
      href ? "a.severity" : "span.severity",
      { href, title: severity, "data-severity": severity },
      formatCount(open[severity]),
    );
  };
  return el("span.counts", SEVERITIES.filter((severity) => open[severity]).map(count));
}

export function firstSteps() {
  const commands = `cvet check --format json -o result.json\ncvet store result.json --name main --url ${location.origin}`;
  return el(
    "section.card",
    notice(
      "No runs yet",
      el("p", "Analyze a project and store the result:"),
      el("pre.code.box", commands),
    ),
  );
}

export async function runsPage() {
  const runs = await getAll("runs");
  const row = ({ name, latest, open, trend, stores }) => [
    [
      el("a.title", { href: runAddress(name) }, name),
      el("div.faint", [plural(stores, "store"), latest.tag].filter(Boolean).join(" · ")),
    ],
    el("b", countLink(sum(Object.values(open)), openAddress(["run", name]))),
    severityCounts(open, name),
    sparkline(trend),
    changes(latest, name),
    [formatTime(latest.stored_at), el("div.faint", latest.author)],
  ];
  const table = el(
    "section.card",
    dataTable(["Run", "#Open", "By severity", "Trend", "Last change", "Stored"], runs.map(row)),
  );
  const compare = runs.length > 1 && el("a.button", { href: "/compare" }, "Compare two runs");
  return {
    title: "Runs",
    node: el(
      "div.page",
      el("header", el("h1", "Runs"), compare),
      runs.length > 0 ? table : firstSteps(),
    ),
  };
}

export async function runPage({ session, argument: name, fail }) {
  const path = `runs/${encodeURIComponent(name)}`;
  const [run, stores, { timeline }] = await Promise.all([
    get(path),
    getAll(`${path}/history`),
    get("statistics", { run: name }),
  ]);
  const remove = () => {
    if (!confirm(`Delete the run "${name}" and its history? Reviews and comments are kept.`))
      return;
    request("DELETE", path).then(() => navigate("/"), fail);
  };
  const actions = el(
    "div.actions",
    session.role === "write" && el("button", { onclick: remove }, "Delete"),
    el("a.button", { href: `/compare?${new URLSearchParams({ run: name })}` }, "Compare"),
    el("a.button.primary", { href: openAddress(["run", name]) }, "Open reports"),
  );
  const row = (store, index) => [
    formatTime(store.stored_at),
    el("code", store.tag),
    store.author,
    formatCount(sum(Object.values(store.open))),
    severityCounts(store.open),
    changes(store, index === 0 && name),
  ];
  const table = dataTable(
    ["Stored", "Tag", "By", "#Open", "By severity", "Change"],
    stores.map(row),
  );
  const history = el("section.card", el("header", el("h2", "History")), table);
  const heading = el("header", el("h1", name), actions);
  return {
    title: name,
    node: el(
      "div.page",
      heading,
      severityTiles(run.open, [["run", name]]),
      timelineCard(timeline),
      history,
    ),
  };
}
