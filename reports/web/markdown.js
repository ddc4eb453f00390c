// Shows a checker's page: headings, paragraphs, lists, tables and code.

import { el } from "./dom.js";
import { highlight } from "./highlight.js";

function inlineMarkup(text) {
  return text.split(/(`[^`]+`|\*\*[^*]+\*\*)/).map((piece, index) => {
    if (index % 2 === 0) return piece;
    return piece[0] === "`" ? el("code", piece.slice(1, -1)) : el("strong", piece.slice(2, -2));
  });
}

function codeBlock(code) {
  const piece = ({ kind, text }) => (kind ? el(`span.${kind}`, text) : text);
  return el(
    "pre.code",
    highlight(code).map((line) => [line.map(piece), "\n"]),
  );
}

function proseBlock(text) {
  if (text.startsWith("#")) return el("h4", inlineMarkup(text.replace(/^#+\s*/, "")));
  if (/^[-*] /.test(text)) {
    return el(
      "ul",
      text
        .split(/^[-*] /m)
        .slice(1)
        .map((item) => el("li", inlineMarkup(item))),
    );
  }
  if (text.startsWith("|")) {
    const rows = text.split("\n").filter((row) => /[^-|: ]/.test(row));
    const cells = (row, tag) =>
      row
        .split("|")
        .slice(1, -1)
        .map((cell) => el(tag, inlineMarkup(cell)));
    return el(
      "table",
      rows.map((row, index) => el("tr", cells(row, index === 0 ? "th" : "td"))),
    );
  }
  return el("p", inlineMarkup(text));
}

export function markdown(page) {
  const prose = (text) =>
    text
      .replace(/^#.*/gm, "\n$&\n")
      .split(/\n\s*\n/)
      .map((it) => it.trim())
      .filter(Boolean);
  const parts = page.split(/^```.*\n?/m);
  return el(
    "div.prose",
    parts.map((part, index) => (index % 2 ? codeBlock(part) : prose(part).map(proseBlock))),
  );
}
