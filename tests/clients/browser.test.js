// The server's pages and the static page, in Chromium. $SCREENSHOTS names a folder for pictures.

import assert from "node:assert/strict";
import path from "node:path";
import { after, afterEach, before, test } from "node:test";
import { pathToFileURL } from "node:url";

import { chromium } from "playwright-core";

import { Project } from "./support.js";

const HOSTILE = `</script><img src=x onerror="document.title='run'"><!-- \${1} &amp;`;

const project = new Project();
const faults = [];
let browser, page, server;

before(async () => {
  server = await project.serve();
  project.cvet("check --format json -o main.json");
  project.cvet(`store main.json --name main --url ${server}`);
  // The branch mends the division, moves everything down, and brings a new defect.
  const source = project.read("queue.c").replace("count = 0", "count = 2");
  project.write("queue.c", `int peek(void) { int *none = 0; return *none; }\n${source}`);
  project.cvet("check --format json -o branch.json");
  project.cvet(`store branch.json --name feature/peek --url ${server}`);

  browser = await chromium.launch({ executablePath: process.env.CHROMIUM ?? "/usr/bin/chromium" });
  page = await browser.newPage({ viewport: { width: 1440, height: 860 } });
  page.on("pageerror", (error) => faults.push(error.message));
  page.on(
    "console",
    (message) => /Content.Security.Policy/.test(message.text()) && faults.push(message.text()),
  );
  page.on(
    "request",
    (request) =>
      /^(file:|http:\/\/127\.0\.0\.1:)/.test(request.url()) || faults.push(request.url()),
  );
});

afterEach(() => assert.deepEqual(faults.splice(0), []));

after(async () => {
  await browser?.close();
  await project.remove();
});

/** Waits for an element that holds the text. */
const see = (selector, hasText) => page.locator(selector, { hasText }).first().waitFor();
const seeTotal = (count) => see(".toolbar h1", new RegExp(`^${count} report`));
const option = (facet, hasText) => page.locator(`[data-facet=${facet}] .option`, { hasText });
const click = (role, name) => page.getByRole(role, { name, exact: true }).first().click();

async function picture(name) {
  for (const colorScheme of process.env.SCREENSHOTS ? ["dark", "light"] : []) {
    await page.emulateMedia({ colorScheme });
    await page.screenshot({
      path: path.join(process.env.SCREENSHOTS, `${name}-${colorScheme}.png`),
    });
  }
}

/** Steps by keyboard from the defect round the whole path, which crosses into a header. */
async function walkPath() {
  const { reports } = JSON.parse(project.read("branch.json"));
  const report = reports.find(({ checker }) => checker === "unix.Malloc");
  assert.ok(report.path.some(({ file }) => file === "queue.h"));
  await see(".bubble.current", report.message);
  for (const [index, step] of report.path.entries()) {
    await page.keyboard.press("j");
    await see(".bubble.current", `${index + 1}${step.message}`);
    assert.equal(await page.locator(".file-name").textContent(), step.file);
    assert.equal(
      await page.locator(".line.current .gutter").getAttribute("data-number"),
      String(step.line),
    );
  }
  await page.keyboard.press("k");
  await see(".bubble.current .sign", String(report.path.length - 1));
  await see(".code .keyword", /if|static/);
  await see(".about .prose", /free/);
}

test("runs have counts and a history", async () => {
  await page.goto(server);
  await see("tr", /main.*1 store3/);
  await picture("runs");
  await click("link", "feature/peek");
  await see(".tile", "Open3");
  await see("td", "+3 new");
  await picture("run");
});

test("filters have counts and live in the address", async () => {
  await click("link", "Reports");
  await seeTotal(6);
  await option("run", "main").click();
  await seeTotal(3);
  await picture("list");
  await option("file", "queue.c").click();
  await seeTotal(2);
  assert.equal(await option("file", "shape.cpp").locator(".count").textContent(), "1");
  await page.reload();
  await seeTotal(2);
  assert.ok(await option("file", "queue.c").locator("input").isChecked());
  await page.keyboard.press("/");
  await page.keyboard.type("ZERO");
  await seeTotal(1);
  await page.goBack();
  await seeTotal(2);
});

test("a path is stepped through, and a review follows the report to the other run", async () => {
  await page.goto(`${server}/reports?run=feature/peek&checker=unix.Malloc`);
  await seeTotal(1);
  await page.keyboard.press("j");
  await page.keyboard.press("Enter");
  await walkPath();
  await click("button", "Confirmed");
  await see(".comments", "Marked as Confirmed");
  await page.getByLabel("Comment").fill(HOSTILE);
  await click("button", "Comment");
  await see(".comments p", HOSTILE);
  await picture("report");

  await page.goto(`${server}/reports?run=main&review=confirmed`);
  await seeTotal(1);
  await page.locator("a.row").click();
  await see(".comments p", HOSTILE);
  await see("[aria-pressed=true]", "Confirmed");
  await page.keyboard.press("u");
  await seeTotal(1);
});

test("a fix is shown as a change of its line", async () => {
  await page.goto(`${server}/reports?run=main&checker=modernize-*`);
  await page.locator("a.row").click();
  await see('.fix [data-sign="+"]', "int *point = nullptr;");
  assert.equal(await page.locator(".marked.current").textContent(), "0");
  await picture("fix");
});

test("two runs are compared", async () => {
  await click("link", "Compare");
  await see(".tile", "New, only in feature/peek1");
  await see(".tile", "Unresolved, in both runs2");
  await see("a.row", "core.NullDereference");
  await picture("compare");
  await page.locator("[data-change=resolved]").click();
  await see("a.row", "core.DivideZero");
});

test("statistics plot the open reports", async () => {
  await click("link", "Statistics");
  await see(".tile", "Open6");
  await page.locator(".plot polygon").first().waitFor({ state: "attached" });
  await see("tr", /^unix\.Malloc\D*02000$/);
  await picture("statistics");
});

test("the static page works from disk", async () => {
  project.cvet("check --format html -o page");
  await page.goto(pathToFileURL(project.path("page/index.html")).href);
  await seeTotal(3);
  await picture("static-list");
  await option("checker", "unix.Malloc").click();
  await seeTotal(1);
  await page.locator("a.row").click();
  await walkPath();
  await picture("static-report");
});

test("hostile text stays text on both kinds of page", async () => {
  const place = { file: "<img src=x>.c", line: 1, column: 1 };
  const fix = {
    message: HOSTILE,
    safety: "safe",
    edits: [{ file: place.file, start: 0, end: 1, replacement: HOSTILE }],
  };
  const path = [{ ...place, message: HOSTILE }];
  const report = {
    ...place,
    checker: HOSTILE,
    severity: "low",
    message: HOSTILE,
    hash: "h",
    function: HOSTILE,
    path,
    fixes: [fix],
  };
  project.write(place.file, HOSTILE);
  project.write("hostile.json", JSON.stringify({ version: 1, reports: [report] }));
  project.cvet(`store hostile.json --name <img/src=x> --tag <img/src=x> --url ${server}`);
  project.cvet("import --from cvet hostile.json --format html -o hostile.html");
  for (const list of [
    `${server}/reports?file=*img*`,
    pathToFileURL(project.path("hostile.html")).href,
  ]) {
    await page.goto(list);
    await see("a.row", HOSTILE);
    assert.equal(await page.locator("img").count(), 0);
    await page.locator("a.row").click();
    await see(".line code", HOSTILE);
    assert.equal(await page.locator("img").count(), 0);
    assert.equal(await page.title(), `${HOSTILE} · cvet`);
  }
  await page.goto(server);
  await click("link", "<img/src=x>");
  await see("h1", "<img/src=x>");
});

test("a server with tokens asks for one, and a reader cannot review", async () => {
  const token = project.cvet("server token add guest --role read").trim();
  await page.goto(`${server}/reports/1`);
  await page.getByLabel("Access token").fill("wrong");
  await click("button", "Sign in");
  await see(".problem", "not valid");
  await picture("sign-in");
  await page.getByLabel("Access token").fill(token);
  await click("button", "Sign in");
  await see(".account", "guest (read only)");
  assert.ok(await page.getByRole("button", { name: "Intentional" }).isDisabled());
});
