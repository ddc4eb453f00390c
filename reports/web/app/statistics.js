// Open reports over time, by checker and by file.

import { el, formatCount, severityBadge } from "../dom.js";
import { get, getAll } from "./api.js";
import { timelineCard } from "./chart.js";
import { listAddress, navigate, openAddress, presentAddress } from "./navigation.js";
import { countLink, dataTable, firstSteps, severityTiles } from "./runs.js";

const LISTED_FILES = 10;

function checkerTable(checkers, filters) {
  const row = (counts) => {
    const own = [...filters, ["checker", counts.checker]];
    const reviewed = (status) =>
      countLink(counts[status], presentAddress(...own, ["review", status]));
    return [
      el("a.link", { href: openAddress(...own) }, counts.checker),
      severityBadge(counts.severity),
      ...["unreviewed", "confirmed", "false_positive", "intentional"].map(reviewed),
      countLink(counts.resolved, listAddress(...own, ["detection", "resolved"])),
    ];
  };
  const headings = [
    "Checker",
    "Severity",
    "#Unreviewed",
    "#Confirmed",
    "#False positive",
    "#Intentional",
    "#Resolved",
  ];
  return el(
    "section.card",
    el("header", el("h2", "By checker")),
    dataTable(headings, checkers.map(row)),
  );
}

function fileTable(files, filters) {
  const row = ({ value, count }) => [
    el("a.link", { href: openAddress(...filters, ["file", value]) }, el("code", value)),
    el("div.bar", el("div", { style: { width: `${(100 * count) / files[0].count}%` } })),
    formatCount(count),
  ];
  const table = dataTable(["File", "", "#Open"], files.slice(0, LISTED_FILES).map(row));
  return (
    files.length > 0 &&
    el("section.card", el("header", el("h2", "Files with the most open reports")), table)
  );
}

export async function statisticsPage({ parameters }) {
  const run = parameters.get("run");
  const filters = run ? [["run", run]] : [];
  const openFilters = new URL(openAddress(...filters), location.origin).searchParams;
  const [runs, { timeline, checkers }, counts] = await Promise.all([
    getAll("runs"),
    get("statistics", filters),
    get("counts", openFilters),
  ]);
  const choose = ({ target }) =>
    navigate(
      target.value ? `/statistics?${new URLSearchParams({ run: target.value })}` : "/statistics",
    );
  const option = ({ name }) => el("option", { value: name, selected: name === run }, name);
  const choice = el(
    "select",
    { "aria-label": "Run", onchange: choose },
    el("option", { value: "" }, "All runs"),
    runs.map(option),
  );
  const cards =
    runs.length === 0
      ? firstSteps()
      : [
          severityTiles(timeline.at(-1).open, filters),
          timelineCard(timeline),
          checkerTable(checkers, filters),
          fileTable(counts.file, filters),
        ];
  return {
    title: "Statistics",
    node: el("div.page", el("header", el("h1", "Statistics"), choice), cards),
  };
}
