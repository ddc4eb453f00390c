// One file with a report's steps drawn between its lines.

import { el, plural, setChildren } from "./dom.js";
import { highlight } from "./highlight.js";

/** A longer file starts with only the lines around its steps. */
const LONGEST_UNFOLDED = 1500;
const FOLD_CONTEXT = 80;
const TAB_WIDTH = 4;

/** Reports count columns in bytes of UTF-8. */
function indexOfColumn(text, column) {
  const bytes = new TextEncoder().encode(text).slice(0, Math.max(column - 1, 0));
  return new TextDecoder("utf-8", { ignoreBOM: true }).decode(bytes).length;
}

/** The part of its first line that a step covers: its range, or the word at its point. */
function markedRange(text, step) {
  const start = indexOfColumn(text, step.column);
  if (step.end_line > step.line) return [start, text.length];
  if (step.end_column > step.column) return [start, indexOfColumn(text, step.end_column)];
  return [start, start + (text.slice(start).match(/^(\w+|.)/u)?.[0].length ?? 0)];
}

function paintLine(pieces, marks) {
  const cuts = marks.flatMap((mark) => mark.range);
  let offset = 0;
  return pieces.map(({ kind, text }) => {
    const [start, end] = [offset, (offset += text.length)];
    const edges = [...new Set([start, ...cuts.filter((cut) => cut > start && cut < end)])].sort(
      (a, b) => a - b,
    );
    return edges.map((from, index) => {
      const part = text.slice(from - start, (edges[index + 1] ?? end) - start);
      const covering = marks.filter(({ range }) => range[0] <= from && from < range[1]);
      const classes = [
        kind,
        covering.length > 0 && "marked",
        covering.some((it) => it.isCurrent) && "current",
      ];
      return classes.some(Boolean)
        ? el(["span", ...classes.filter(Boolean)].join("."), part)
        : part;
    });
  });
}

/** `steps` are those in this file, and `bubble(step)` draws one. */
export function sourceView(file, text, steps, bubble) {
  const lines = highlight(text, file);
  const lineOf = (step) => Math.min(Math.max(step.line, 1), lines.length);
  const stepsOnLine = Map.groupBy(steps, lineOf);
  const bubbles = new Map(steps.map((step) => [step, bubble(step)]));
  const markedLines = new Map();
  const lineText = (number) => lines[number - 1].map((piece) => piece.text).join("");

  function drawLine(number) {
    const code = el("code", paintLine(lines[number - 1], []));
    const row = el("div.line", el("span.gutter", { "data-number": number }), code);
    if (!stepsOnLine.has(number)) return row;
    markedLines.set(number, { row, code });
    const under = (step) => {
      const before = lineText(number).slice(0, indexOfColumn(lineText(number), step.column));
      const indent = before.replaceAll("\t", " ".repeat(TAB_WIDTH)).length;
      return el("div.between", { style: { "--indent": indent } }, bubbles.get(step));
    };
    return [row, stepsOnLine.get(number).map(under)];
  }

  function drawLines(first, last) {
    return Array.from({ length: last - first + 1 }, (_, index) => drawLine(first + index));
  }

  function fold(first, last) {
    if (last - first < FOLD_CONTEXT || lines.length <= LONGEST_UNFOLDED)
      return drawLines(first, last);
    const unfold = () => button.replaceWith(el("div", drawLines(first, last)));
    const button = el(
      "button.fold",
      { onclick: unfold },
      `Show ${plural(last - first + 1, "more line")}`,
    );
    return button;
  }

  const parts = [];
  let next = 1;
  for (const number of [...stepsOnLine.keys()].sort((a, b) => a - b)) {
    const first = Math.max(number - FOLD_CONTEXT, next);
    const last = Math.min(number + FOLD_CONTEXT, lines.length);
    parts.push(fold(next, first - 1), drawLines(first, last));
    next = last + 1;
  }
  parts.push(fold(next, lines.length));

  function select(current) {
    for (const [number, { row, code }] of markedLines) {
      const mark = (step) => ({
        range: markedRange(lineText(number), step),
        isCurrent: step === current,
      });
      setChildren(code, paintLine(lines[number - 1], stepsOnLine.get(number).map(mark)));
      row.classList.toggle("current", number === lineOf(current));
    }
    bubbles.forEach((node, step) => node.classList.toggle("current", step === current));
    return bubbles.get(current);
  }

  const style = { "--digits": String(lines.length).length };
  return { node: el("div.code.listing", { style }, parts), select };
}
