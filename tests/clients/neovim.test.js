// `cvet lsp` in a headless Neovim, set up with the lines that the manual gives.

import assert from "node:assert/strict";
import fs from "node:fs";
import path from "node:path";
import { test } from "node:test";

import { CVET, HERE, Project } from "./support.js";

test("Neovim shows a diagnostic, applies a fix and suppresses a report", async (context) => {
  const project = new Project();
  context.after(() => project.remove());
  const manual = fs.readFileSync(path.join(HERE, "../../docs/editors.md"), "utf8");
  project.write("init.lua", manual.match(/```lua\n([^]*?)```/)[1]);
  project.options.env.PATH = `${path.dirname(CVET)}:${process.env.PATH}`;
  project.options.env.XDG_CACHE_HOME = project.options.env.XDG_STATE_HOME = project.path(".cache");

  project.run("nvim", [
    "--headless",
    "-n",
    "-i",
    "NONE",
    "-u",
    "init.lua",
    "-S",
    path.join(HERE, "neovim.lua"),
  ]);
  assert.match(project.read("shape.cpp"), /\/\* é😀 \*\/ int \*point = nullptr;/);
  assert.match(
    project.read("queue.c"),
    /cvet: ignore\[core\.DivideZero\].*\n {4}return total \/ count;/,
  );
});
