// Shows the page that the address names.
//
// A page is an async function that gives `{ title, node }` and perhaps `keys`, `start` to call once
// it is shown, and `update` to call when only the address's parameters change.

import { el, notice, setChildren } from "../dom.js";
import { mountShell, preferences, setKeys } from "../shell.js";
import { get } from "./api.js";
import { comparePage, reportsPage } from "./list.js";
import { navigate, openAddress } from "./navigation.js";
import { reportPage } from "./report.js";
import { runPage, runsPage } from "./runs.js";
import { statisticsPage } from "./statistics.js";

const ROUTES = [
  { pattern: /^\/$/, tab: "Runs", page: runsPage },
  { pattern: /^\/runs\/(.+)$/, tab: "Runs", page: runPage },
  { pattern: /^\/reports$/, tab: "Reports", page: reportsPage },
  { pattern: /^\/reports\/(.+)$/, tab: "Reports", page: reportPage },
  { pattern: /^\/compare$/, tab: "Compare", page: comparePage },
  { pattern: /^\/statistics$/, tab: "Statistics", page: statisticsPage },
];
const TABS = { Runs: "/", Reports: openAddress(), Compare: "/compare", Statistics: "/statistics" };

const tabs = Object.entries(TABS).map(([name, href]) => el("a", { href }, name));
const account = el("div.actions.account");
const main = mountShell("/", el("nav.tabs", tabs), account);

let shown = {};
let latestVisit = 0;

function present(page, path) {
  shown = { ...page, path };
  document.title = `${page.title} · cvet`;
  setChildren(main, page.node);
  main.scrollTop = 0;
  setKeys(page.keys ?? {});
  page.start?.();
}

function useToken(token) {
  preferences.set("token", token);
  shown = {};
  visit();
}

function signInPage() {
  const token = el("input", {
    type: "password",
    placeholder: "cvet_…",
    "aria-label": "Access token",
    required: true,
  });
  const onsubmit = (event) => {
    event.preventDefault();
    useToken(token.value.trim());
  };
  const form = el(
    "form.card.sign-in",
    { onsubmit },
    el("h1", "Sign in"),
    el(
      "p.faint",
      "This server needs an access token. Whoever runs it makes one with ",
      el("code", "cvet server token add"),
      ".",
    ),
    token,
    preferences.get("token") !== "" &&
      el("p.problem", { role: "alert" }, "That token is not valid."),
    el("button.primary", "Sign in"),
  );
  setChildren(account);
  return { title: "Sign in", node: form, start: () => token.focus() };
}

function fail(error) {
  const details = [el("p", error.message), el("a.button", { href: "/" }, "All runs")];
  const title = error.status === 404 ? "Not found" : "This page cannot be shown";
  present(error.status === 401 ? signInPage() : { title, node: notice(title, details) });
}

async function visit() {
  const ownVisit = ++latestVisit;
  const { pathname: path, search } = location;
  const parameters = new URLSearchParams(search);
  const route = ROUTES.find(({ pattern }) => pattern.test(path));
  tabs.forEach((tab) =>
    tab.setAttribute("aria-current", tab.textContent === route.tab ? "page" : "false"),
  );
  main.setAttribute("aria-busy", "true");
  try {
    if (shown.path === path && shown.update) {
      await shown.update(parameters);
    } else {
      const session = await get("session");
      const signOut = el("button", { onclick: () => useToken("") }, "Sign out");
      setChildren(
        account,
        session.user && [
          el("span.faint", session.user, session.role === "read" && " (read only)"),
          signOut,
        ],
      );
      const argument = decodeURIComponent(path.match(route.pattern)[1] ?? "");
      const page = await route.page({ session, parameters, argument, fail });
      if (ownVisit === latestVisit) present(page, path);
    }
  } catch (error) {
    if (ownVisit === latestVisit) fail(error);
  }
  if (ownVisit === latestVisit) main.setAttribute("aria-busy", "false");
}

document.addEventListener("click", (event) => {
  const link = event.target.closest("a[href]");
  if (link && !(event.ctrlKey || event.metaKey || event.shiftKey || event.altKey)) {
    event.preventDefault();
    navigate(link.href);
  }
});
window.addEventListener("popstate", visit);
visit();
