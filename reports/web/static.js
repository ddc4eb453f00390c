// The page that works from disk. Its data is in the document, and its state after the `#`.

import { el, GRADES, setChildren, SEVERITIES } from "./dom.js";
import { mountShell, setKeys } from "./shell.js";
import { PAGE_SIZE, pageOffset, reportList } from "./table.js";
import { reportViewer } from "./viewer.js";

const data = JSON.parse(document.getElementById("data").textContent);
const entries = data.entries.map((entry, index) => ({
  ...entry,
  ...entry.report,
  number: index + 1,
}));
const hasAnalyzers = entries.some((entry) => entry.analyzer !== entries[0].analyzer);
const hasGrades = entries.some((entry) => entry.confidence);
const facetNames = [
  ...(hasGrades ? ["confidence"] : []),
  "severity",
  "checker",
  "file",
  "message",
  ...(hasAnalyzers ? ["analyzer"] : []),
];

const gradeRank = (entry) => GRADES.indexOf(entry.confidence ?? "likely");

/** The entries come ordered by file, which breaks every tie. */
const ORDERS = {
  confidence: (a, b) => gradeRank(a) - gradeRank(b) || ORDERS.severity(a, b),
  severity: (a, b) => SEVERITIES.indexOf(a.severity) - SEVERITIES.indexOf(b.severity),
  file: () => 0,
  checker: (a, b) => a.checker.localeCompare(b.checker),
};

function fits(entry, name, parameters) {
  if (name === "confidence" && !entry.confidence) return true;
  const accepts = (value) => {
    if (name === "message") return entry.message.toLowerCase().includes(value.toLowerCase());
    return (
      entry[name] === value ||
      (/^\*.*\*$/.test(value) &&
        entry[name].toLowerCase().includes(value.slice(1, -1).toLowerCase()))
    );
  };
  return !parameters.has(name) || parameters.getAll(name).some(accepts);
}

function filtered(parameters, ignoredFacet) {
  return entries.filter((entry) =>
    facetNames.every((name) => name === ignoredFacet || fits(entry, name, parameters)),
  );
}

function ordered(parameters) {
  return filtered(parameters).sort(ORDERS[parameters.get("sort")] ?? ORDERS.confidence);
}

function loadPage(parameters) {
  const countsOf = (name) => {
    const groups = Map.groupBy(filtered(parameters, name), (entry) => entry[name]);
    groups.delete(undefined);
    return [...groups]
      .map(([value, group]) => ({ value, count: group.length }))
      .sort((a, b) => b.count - a.count);
  };
  const [all, offset] = [ordered(parameters), pageOffset(parameters)];
  const counts = Object.fromEntries(facetNames.map((name) => [name, countsOf(name)]));
  return { total: all.length, items: all.slice(offset, offset + PAGE_SIZE), counts };
}

function currentParameters() {
  return new URLSearchParams(location.hash.slice(1));
}

/** The address of a report under the current filters, or of the list. */
function addressOf(entry) {
  const parameters = currentParameters();
  parameters.delete("report");
  if (entry) parameters.set("report", entry.number);
  return `#${parameters}`;
}

const pageBody = mountShell("#", el("span.project", data.project));
const list = reportList({
  facets: facetNames,
  orders: Object.keys(ORDERS),
  load: loadPage,
  href: addressOf,
  navigate: (parameters) => location.assign(`#${parameters}`),
});

function showReport(entry, parameters) {
  const own = (object, key) => (Object.hasOwn(object, key) ? object[key] : null);
  const all = ordered(parameters);
  const [previous, next] = [-1, 1].map((by) => all[all.indexOf(entry) + by]);
  const viewer = reportViewer({
    report: entry.report,
    previews: entry.previews,
    page: own(data.pages, entry.checker),
    loadSource: (file) => own(data.sources, file),
    links: {
      list: addressOf(null),
      previous: previous && addressOf(previous),
      next: next && addressOf(next),
    },
  });
  document.title = `${entry.message} · cvet`;
  setChildren(pageBody, viewer.node);
  setKeys(viewer.keys);
  viewer.start();
}

function showAddress() {
  const parameters = currentParameters();
  const entry = entries[parameters.get("report") - 1];
  if (entry) {
    showReport(entry, parameters);
    return;
  }
  document.title = `${data.project ?? "Reports"} · cvet`;
  if (!list.node.isConnected) setChildren(pageBody, list.node);
  setKeys(list.keys);
  list.show(parameters);
}

window.addEventListener("hashchange", showAddress);
showAddress();
