import { join } from "node:path";
import { watch } from "rolldown";
import { describe, expect, onTestFinished, test } from "vitest";
import { tempProject } from "../helpers/build.ts";
import { readFiles } from "../helpers/files.ts";
import { configFor, edit, eventually, viteDev } from "../helpers/vite.ts";
import { pipelineWith, valueOf } from "../plugin/support.ts";

/** Each starts on a project, and gives a way to get text that holds the property's value. */
const HOSTS = {
  "the dev server": async (root) => {
    const dev = await viteDev(root);
    return async () => (await dev.run("/main.js")).value;
  },
  "a watch build": (cwd) => {
    const { plugins } = configFor(cwd).config;
    const dir = join(cwd, "dist");
    // Or else the host would watch tsconfig.json for its own sake.
    const watcher = watch({ cwd, input: "main.js", tsconfig: false, plugins, logLevel: "silent", output: { dir } });
    onTestFinished(() => watcher.close());
    return () => readFiles(dir)["main.js"];
  },
};

const paths = (target) => JSON.stringify({ compilerOptions: { paths: { word: [target] } } });
const manifest = (target) => JSON.stringify({ type: "module", imports: { "#word": target } });

describe.each(Object.entries(HOSTS))("%s reruns a pipeline after a change of", (_name, start) => {
  test.each([
    ["tsconfig.json", "word", { "tsconfig.json": paths("./old.js") }, { "tsconfig.json": paths("./new.js") }],
    [
      "what it extends",
      "word",
      { "tsconfig.json": '{ "extends": ["./base"], /* */ }', "base.json": paths("./old.js") },
      { "base.json": paths("./new.js") },
    ],
    [
      "what it references",
      "word",
      { "tsconfig.json": '{ "files": [], "references": [{ "path": "./app.json" }] }', "app.json": paths("./old.js") },
      { "app.json": paths("./new.js") },
    ],
    [
      "a nearer tsconfig.json",
      "word",
      { "tsconfig.json": paths("./old.js") },
      { "lib/tsconfig.json": paths("../new.js") },
    ],
    ["package.json", "#word", { "package.json": manifest("./old.js") }, { "package.json": manifest("./new.js") }],
    ["which file an import finds first", "../old", {}, { "old.ts": 'export default "afterwards";' }],
  ])("%s", async (_, specifier, before, after) => {
    const root = tempProject({
      "main.js": valueOf("Mine"),
      "lib/a.ucd-pipeline.ts": pipelineWith("word", { imports: `import word from "${specifier}";` }),
      "old.js": 'export default "beforehand";',
      "new.js": 'export default "afterwards";',
      ...before,
    });
    const text = await start(root);
    await eventually(async () => expect(await text()).toContain("beforehand"));
    await edit(root, after);
    await eventually(async () => expect(await text()).toContain("afterwards"));
  });
});
