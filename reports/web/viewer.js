// One report: its path on the left, the source in the middle, and what else is known on the right.

import { el, notice, setChildren, severityBadge, statusBadge } from "./dom.js";
import { markdown } from "./markdown.js";
import { sourceView } from "./source.js";

/** The numbered steps, which end with the defect, and then the related places. */
function stepsOf(report) {
  const path = report.path.filter((step) => step.kind !== "note");
  const last = path.at(-1);
  const depth = last ? last.depth + (last.kind === "call" ? 1 : 0) : 0;
  const numbered = [...path, { ...report, kind: "defect", depth }];
  const macros = (report.macro_expansions ?? [])
    .filter((macro) => macro.location)
    .map((macro) => ({
      ...macro.location,
      kind: "note",
      message: `expanded from macro '${macro.name}'`,
    }));
  const notes = [...report.path.filter((step) => step.kind === "note"), ...macros];
  return [
    ...numbered.map((step, index) => ({
      ...step,
      sign: path.length > 0 ? String(index + 1) : "!",
    })),
    ...notes.map((note) => ({ ...note, sign: "i", depth: 0 })),
  ];
}

function fixView(fix, hunks, file) {
  const rows = (sign, lines) => lines.map((line) => el("div", { "data-sign": sign }, line));
  const hunk = (it) => [
    (hunks.length > 1 || it.file !== file) && el("div.where", `${it.file}:${it.line}`),
    rows("−", it.before),
    rows("+", it.after),
  ];
  const title =
    fix.safety === "safe" ? "Suggested fix" : "Suggested fix, which may change behaviour";
  return el(
    "div.fix",
    el("p", el("strong", `${title}: `), fix.message),
    el("div.code", hunks.map(hunk)),
  );
}

export function sideSection(title, ...children) {
  return el("section", el("h3", title), children);
}

function factsOf(report, more) {
  const facts = [
    ["Checker", el("code", report.checker)],
    ["Weakness", report.cwe && `CWE-${report.cwe}`],
    ["Function", report.function && el("code", report.function)],
    ["Analyzer", report.analyzer],
    ["Confirmed", report.confirmed],
    ...more,
    ["Hash", el("code.hash", report.hash)],
  ];
  return el(
    "dl.facts",
    facts.filter((fact) => fact[1]).map(([name, value]) => [el("dt", name), el("dd", value)]),
  );
}

/** A long step list scrolls with its current step, without moving the page around it. */
function scrollWithin(container, node) {
  const [outer, inner] = [container.getBoundingClientRect(), node.getBoundingClientRect()];
  const margin = Math.min(outer.height / 4, 120);
  if (inner.top < outer.top + margin || inner.bottom > outer.bottom - margin) {
    container.scrollTop += inner.top - outer.top - outer.height / 2.5;
  }
}

/**
 * `loadSource(file)` gives a file's text or null. `links` has the addresses `list`, `previous` and
 * `next`. `facts` and `side` add to the right column. Call `start` once the node is in the document.
 */
export function reportViewer({ report, previews, page, loadSource, links, facts = [], side }) {
  const steps = stepsOf(report);
  const fileName = el("div.file-name");
  const scroller = el("div.scroller", { tabindex: 0, "aria-label": "Source" });
  const views = new Map();
  let current = steps.find((step) => step.kind === "defect");

  const sign = (step) => el("span.sign", step.sign);
  function bubble(step) {
    const fixes = (step.fixes ?? []).map((fix, index) =>
      fixView(fix, previews[index], report.file),
    );
    const message = el("div.message", sign(step), el("span", step.message));
    return el(
      "div.bubble",
      { "data-kind": step.kind, onclick: () => select(step) },
      message,
      fixes,
    );
  }

  async function load(file) {
    const text = await loadSource(file);
    return text === null
      ? null
      : sourceView(
          file,
          text,
          steps.filter((step) => step.file === file),
          bubble,
        );
  }

  const items = steps.map((step) =>
    el(
      "button.step",
      {
        "data-kind": step.kind,
        style: { "--depth": Math.min(step.depth, 6) },
        onclick: () => select(step),
      },
      sign(step),
      el(
        "span.what",
        step.message,
        el("span.where", { title: step.file }, `${step.file.split("/").at(-1)}:${step.line}`),
      ),
    ),
  );
  const inputs = report.inputs?.map((input) => el("div", `${input.name} = ${input.value}`));
  const expansions = report.macro_expansions?.filter((macro) => macro.expansion) ?? [];
  const path = el(
    "nav.path",
    { "aria-label": "Path" },
    sideSection(
      "Path",
      el(
        "ol",
        items.map((item) => el("li", item)),
      ),
    ),
    steps.length > 1 && el("p.hint", el("kbd", "j"), el("kbd", "k"), " step through the path"),
    inputs && sideSection("Happens with", el("div.code.box", inputs)),
    expansions.map((macro) =>
      sideSection(["Expansion of ", el("code", macro.name)], el("div.code.box", macro.expansion)),
    ),
  );

  async function select(step) {
    current = step;
    items.forEach((item, index) =>
      item.setAttribute("aria-current", steps[index] === step ? "step" : "false"),
    );
    scrollWithin(path, items[steps.indexOf(step)]);
    if (!views.has(step.file)) views.set(step.file, load(step.file));
    const view = await views.get(step.file);
    if (current !== step) return;
    fileName.textContent = step.file;
    if (!view) {
      setChildren(
        scroller,
        notice("This file's text is not available"),
        el("div.orphan", bubble(step)),
      );
      return;
    }
    if (scroller.firstChild !== view.node) setChildren(scroller, view.node);
    scrollWithin(scroller, view.select(step));
  }

  const move = (by) => () => select(steps.at((steps.indexOf(current) + by) % steps.length));
  const link = (href, title, text) =>
    el("a.button", { href, title, "aria-disabled": String(!href) }, text);
  const back = link(links.list, "Back to the list (u)", "All reports");
  const previous = link(links.previous, "Previous report (p)", "←");
  const next = link(links.next, "Next report (n)", "→");
  const heading = el(
    "header.report-heading",
    el(
      "div",
      el("h1", report.message),
      el(
        "p",
        severityBadge(report.severity),
        report.confidence && statusBadge(report.confidence),
        el("code", report.checker),
        el("code", `${report.file}:${report.line}:${report.column}`),
      ),
    ),
    el("div.actions", back, previous, next),
  );
  const about = el(
    "aside.about",
    side,
    sideSection("Details", factsOf(report, facts)),
    page && sideSection("About this checker", markdown(page)),
  );
  return {
    node: el(
      "div.report",
      { "data-severity": report.severity },
      heading,
      path,
      el("div.source", fileName, scroller),
      about,
    ),
    start: () => select(current),
    keys: {
      j: move(1),
      ArrowRight: move(1),
      k: move(-1),
      ArrowLeft: move(-1),
      n: () => next.click(),
      p: () => previous.click(),
      u: () => back.click(),
    },
  };
}
