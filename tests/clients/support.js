// A scratch project, and the program under test, which $CVET names.

import assert from "node:assert/strict";
import { spawn, spawnSync } from "node:child_process";
import { once } from "node:events";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import readline from "node:readline";
import { fileURLToPath } from "node:url";

export const HERE = path.dirname(fileURLToPath(import.meta.url));
export const CVET = path.resolve(process.env.CVET ?? path.join(HERE, "../../target/debug/cvet"));

export class Project {
  #servers = [];

  /** A copy of `project/`. */
  constructor() {
    this.folder = fs.realpathSync(fs.mkdtempSync(path.join(os.tmpdir(), "cvet-")));
    this.options = {
      cwd: this.folder,
      env: { ...process.env, CVET_CACHE_DIR: this.path(".cache"), CVET_TOKEN: "" },
    };
    fs.cpSync(path.join(HERE, "project"), this.folder, { recursive: true });
    this.write(".git", "");
  }

  path(name) {
    return path.join(this.folder, name);
  }

  read(name) {
    return fs.readFileSync(this.path(name), "utf8");
  }

  write(name, text) {
    fs.mkdirSync(path.dirname(this.path(name)), { recursive: true });
    fs.writeFileSync(this.path(name), text);
  }

  /** Runs a program, which must end with one of `statuses`, and gives its standard output. */
  run(program, words, statuses = [0]) {
    const { status, stdout, stderr, error } = spawnSync(program, words, {
      ...this.options,
      encoding: "utf8",
      timeout: 300_000,
    });
    assert.ok(
      statuses.includes(status),
      `${program} ended with ${error ?? status}:\n${stdout}${stderr}`,
    );
    return stdout;
  }

  cvet(line) {
    return this.run(CVET, line.split(" "), [0, 1]);
  }

  /** Starts a server on a free loopback port, and gives its address. */
  async serve(database = "cvet.db") {
    const server = spawn(CVET, ["server", "--port", "0", "--db", database], this.options);
    this.#servers.push(server);
    const [line] = await once(readline.createInterface(server.stderr), "line");
    return line.match(/http:\S+/)?.[0] ?? assert.fail(line);
  }

  async remove() {
    await Promise.all(this.#servers.map((server) => server.kill() && once(server, "exit")));
    fs.rmSync(this.folder, { recursive: true });
  }
}
