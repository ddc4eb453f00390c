// What surrounds every page: the top bar, the theme and the keyboard.

import { el, svg } from "./dom.js";

const KEY_HELP = [
  [["j", "k"], "Next and previous step, or row of a list"],
  [["→", "←"], "Next and previous step"],
  [["n", "p"], "Next and previous report"],
  [["u"], "Back to the list"],
  [["/"], "Search messages"],
  [["?"], "These keys"],
];

let pageKeys = {};

/** Replaces the keys of the previous page, given as `{ key: action }`. */
export function setKeys(keys) {
  pageKeys = keys;
}

/** A browser may deny storage, above all to pages on disk. */
export const preferences = {
  get(name) {
    try {
      return localStorage.getItem(`cvet.${name}`) ?? "";
    } catch {
      return this[`kept.${name}`] ?? "";
    }
  },
  set(name, value) {
    try {
      localStorage.setItem(`cvet.${name}`, value);
    } catch {
      this[`kept.${name}`] = value;
    }
  },
};

function toggleTheme() {
  const root = document.documentElement;
  const systemTheme = matchMedia("(prefers-color-scheme: dark)").matches ? "dark" : "light";
  const theme = (root.dataset.theme || systemTheme) === "dark" ? "light" : "dark";
  root.dataset.theme = theme === systemTheme ? "" : theme;
  preferences.set("theme", root.dataset.theme);
}

function icon(...paths) {
  return svg(
    "svg.icon",
    { viewBox: "0 0 24 24", "aria-hidden": "true" },
    paths.map((d) => svg("path", { d })),
  );
}

function keyDialog() {
  const row = ([keys, action]) => [
    el(
      "dt",
      keys.map((key) => el("kbd", key)),
    ),
    el("dd", action),
  ];
  const dialog = el(
    "dialog.keys",
    { onclick: () => dialog.close() },
    el("h2", "Keys"),
    el("dl", KEY_HELP.map(row)),
  );
  return dialog;
}

/** Draws the top bar, and returns the element that holds the page. */
export function mountShell(home, middle, end) {
  document.documentElement.dataset.theme = preferences.get("theme");
  const help = keyDialog();
  const showHelp = () => help.showModal();
  const button = (title, onclick, picture) =>
    el("button.quiet", { title, "aria-label": title, onclick }, picture);
  const main = el("main");
  document.body.append(
    el(
      "header.top",
      el("a.brand", { href: home }, icon("M17 7a7 7 0 1 0 0 10", "M10 12l3 3 8-8"), "cvet"),
      middle,
      el("span.spring"),
      end,
      button("Keys", showHelp, icon("M3 6h18v12H3z", "M7 10h0M11 10h0M15 10h2M8 14h8")),
      button(
        "Light or dark",
        toggleTheme,
        icon("M20 14.5A8 8 0 1 1 9.5 4a6.5 6.5 0 0 0 10.5 10.5z"),
      ),
    ),
    main,
    help,
  );
  document.addEventListener("keydown", (event) => {
    const isTyping = event.target.closest?.("input:not([type=checkbox]), textarea, select");
    if (isTyping && event.key === "Escape") event.target.blur();
    if (isTyping || help.open || event.ctrlKey || event.metaKey || event.altKey) return;
    const action = event.key === "?" ? showHelp : pageKeys[event.key];
    if (action) {
      event.preventDefault();
      action();
    }
  });
  return main;
}
