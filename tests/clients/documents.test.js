// What cvet writes, against the schemas and the programs that read it.

import assert from "node:assert/strict";
import { createRequire } from "node:module";
import path from "node:path";
import { after, test } from "node:test";

import Ajv from "ajv";

import { Project } from "./support.js";

const require = createRequire(import.meta.url);
const project = new Project();
const result = JSON.parse(project.cvet("check --format json"));
after(() => project.remove());

function assertValid(ajv, schema, value) {
  assert.ok(ajv.validate(schema, value), ajv.errorsText());
}

test("SARIF fits its schema", () => {
  const ajv = new Ajv({ schemaId: "auto" }).addMetaSchema(
    require("ajv/lib/refs/json-schema-draft-04.json"),
  );
  const log = JSON.parse(project.cvet("check --format sarif"));
  const schema =
    process.env.SARIF_SCHEMA ?? "@microsoft/jest-sarif/lib/schemas/sarif-2.1.0-rtm.5.json";
  assertValid(ajv, require(schema), log);
  for (const part of ["codeFlows", "fixes", "partialFingerprints"]) {
    assert.ok(
      log.runs[0].results.some((it) => it[part]),
      part,
    );
  }
});

for (const format of ["sarif", "plist"]) {
  test(`CodeChecker reads ${format}, with the paths`, () => {
    const FOUND_REPORTS = 2;
    project.cvet(`check --format ${format} -o ${format}/`);
    project.run(
      "CodeChecker",
      ["parse", format, "--export", "json", "--output", "parsed.json"],
      [FOUND_REPORTS],
    );
    const place = (file, { line, message }) => `${path.basename(file)}:${line} ${message}`;
    const theirs = JSON.parse(project.read("parsed.json")).reports.map((report) => [
      report.checker_name,
      ...report.bug_path_events.map((event) => place(event.file.path, event)),
    ]);
    const ours = result.reports.map((report) => [
      report.checker,
      ...[...report.path.filter((step) => step.kind !== "note"), report].map((step) =>
        place(step.file, step),
      ),
    ]);
    assert.deepEqual(theirs.sort(), ours.sort());
  });
}

test("every operation of the API answers as its OpenAPI document says", async () => {
  const base = `${await project.serve()}/api/v1`;
  const document = await (await fetch(`${base}/openapi.json`)).json();
  const { paths } = document;
  const components = { schemas: document.components.schemas };
  const bodies = {
    storeRun: { ...result, sources: { "queue.c": "" }, tag: "v1" },
    addComment: { text: "seen", status: "confirmed" },
  };
  const queries = { getSource: "?file=queue.c", listReports: "?full=true&run=main&baseline=main" };
  const values = { name: "main", id: 1, hash: result.reports[0].hash };
  const operations = Object.entries(paths).flatMap(([route, item]) =>
    Object.entries(item).map(([method, it]) => ({ route, method, ...it })),
  );
  const turn = ({ method }) => ["post", "get", "delete"].indexOf(method);
  const ajv = new Ajv();

  for (const { route, method, operationId, requestBody, responses } of operations.sort(
    (a, b) => turn(a) - turn(b),
  )) {
    const assertFits = ({ content }, value) =>
      assertValid(ajv, { components, allOf: [content["application/json"].schema] }, value);
    if (requestBody) assertFits(requestBody, bodies[operationId]);
    const url =
      base + route.replace(/\{(\w+)\}/, (_, name) => values[name]) + (queries[operationId] ?? "");
    const headers = { "Content-Type": "application/json" };
    const response = await fetch(url, {
      method: method.toUpperCase(),
      headers,
      body: JSON.stringify(bodies[operationId]),
    });
    const promised =
      responses[response.status] ?? assert.fail(`${operationId}: ${await response.text()}`);
    if (promised.content?.["application/json"]) assertFits(promised, await response.json());
  }
});
