// Times the server on runs of 100,000 reports. Use an optimised build:
//
//     cargo build --release && CVET=target/release/cvet node tests/clients/benchmark.js

import assert from "node:assert/strict";
import { createHash } from "node:crypto";
import fs from "node:fs";

import { Project } from "./support.js";

const REPORTS = 100_000;
const FILES = 2000;
const LINES = 500;
const CHANGED = 10_000;
const SEVERITIES = ["critical", "high", "medium", "low", "style"];

const fileName = (number) => `src/part${number % 40}/file${number}.c`;

/** Every report has its own message and a path of five steps. */
function report(number) {
  const place = {
    file: fileName(number % FILES),
    line: 10 + (Math.floor(number / FILES) % (LINES - 10)),
    column: 5,
  };
  const step = (_, index) => ({
    ...place,
    line: place.line - 5 + index,
    kind: "branch",
    message: `assuming 'flag${index}' is true`,
  });
  return {
    ...place,
    checker: `package${number % 7}.Checker${number % 61}`,
    severity: SEVERITIES[(number % 61) % 5],
    message: `dereference of the null pointer 'value${number}'`,
    hash: createHash("md5").update(String(number)).digest("hex"),
    path: Array.from({ length: 5 }, step),
  };
}

async function time(name, rounds, work) {
  const times = [];
  for (let round = 0; round < rounds; round++) {
    const start = performance.now();
    await work();
    times.push(Math.round(performance.now() - start));
  }
  times.sort((a, b) => a - b);
  console.log(
    `${name.padEnd(46)} ${String(times[rounds >> 1]).padStart(6)} ms${rounds > 1 ? `, at worst ${times.at(-1)}` : ""}`,
  );
}

const project = new Project();
try {
  for (let file = 0; file < FILES; file++) {
    project.write(
      fileName(file),
      `// File ${file}\n${"    total += *lookup(table, key);\n".repeat(LINES)}`,
    );
  }
  for (const [name, first] of [
    ["old.json", 0],
    ["new.json", CHANGED],
  ]) {
    project.write(
      name,
      JSON.stringify({
        version: 1,
        reports: Array.from({ length: REPORTS }, (_, index) => report(first + index)),
      }),
    );
  }
  console.log(
    `${REPORTS} reports (${fs.statSync(project.path("old.json")).size >> 20} MiB of JSON) in ${FILES} files`,
  );

  const server = await project.serve();
  const store = (file, run) => () => project.cvet(`store ${file} --name ${run} --url ${server}`);
  await time("store a new run", 1, store("old.json", "main"));
  await time("store a second run", 1, store("old.json", "branch"));
  await time("store to that run again, a tenth changed", 1, store("new.json", "branch"));

  // As a list page does, fetch the reports and the counts of every filter.
  const get = async (path) => (await fetch(`${server}/api/v1/${path}`)).json();
  const list = (query, total) => async () => {
    const [page] = await Promise.all([get(`reports?${query}&limit=50`), get(`counts?${query}`)]);
    assert.ok(total ? page.total === total : page.total > 0);
  };
  await time("list a run, with counts", 9, list("run=main", REPORTS));
  await time(
    "filter by severity and folder, with counts",
    9,
    list("run=main&severity=high&file=src/part7"),
  );
  await time(
    "filter by message and glob, with counts",
    9,
    list("run=main&message=value12&checker=*Checker1*"),
  );
  await time(
    "compare two runs, with counts",
    9,
    list("run=branch&baseline=main&change=new", CHANGED),
  );
  await time("statistics of both runs", 9, () => get("statistics"));
} finally {
  await project.remove();
}
