import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { watch } from "rolldown";
import { build } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { runNode, tempProject } from "../../helpers/build.ts";
import { readFiles, writeFiles } from "../../helpers/files.ts";
import { configFor, eventually, until } from "../../helpers/vite.ts";
import { lineBreakWith, manifestIn, page, pipelineWith, URL_OF_LINE_BREAK, valueOf } from "../support.ts";

// The output goes to a folder that the search for pipeline files enters, and must not set off a build.
const HOSTS = {
  Vite: (config) => build({ ...config, build: { watch: {}, outDir: "out", ssr: "main.js", ...config.build } }),
  Rolldown: ({ root, plugins }) =>
    watch({
      cwd: root,
      input: "main.js",
      plugins,
      logLevel: "silent",
      output: { dir: join(root, "out"), cleanDir: true },
    }),
};

async function startWatching(start, root, options, overrides) {
  const { config, ran } = configFor(root, options, overrides);
  const watcher = await start(config);
  onTestFinished(() => watcher.close());
  const state = { builds: 0, isIdle: false, error: undefined };
  watcher.on("event", async ({ code, error, result }) => {
    if (code === "START") Object.assign(state, { builds: state.builds + 1, isIdle: false, error: undefined });
    if (code === "ERROR") state.error = error;
    if (code === "END") state.isIdle = true;
    await result?.close();
  });
  const outcome = () =>
    state.error?.message ??
    runNode(root, "-e", 'import("./out/main.js").then(({ value }) => console.log(value))').trim();
  /** Changes files, and waits for a build whose value, or whose error's message, has `expected` in it. */
  const after = async (change, expected) => {
    const { builds } = state;
    if (typeof change === "function") change();
    else if (change) writeFiles(root, change);
    await until(() => !change || state.builds > builds);
    await eventually(() => expect(state.isIdle ? outcome() : "building").toContain(expected));
  };
  return { after, ran, state };
}

describe.each(Object.entries(HOSTS))("%s's watcher", (_name, start) => {
  test("keeps the assets and runs no route after an unrelated edit", async () => {
    const root = tempProject({ "main.js": valueOf("sc") + URL_OF_LINE_BREAK });
    const { after, ran, state } = await startWatching(start, root, { cacheDir: false, dts: "ucd.d.ts" });
    const assets = () => Object.entries(readFiles(join(root, "out"))).filter(([name]) => name !== "main.js");
    await after(undefined, "Latin");
    // The lock, the types and the output were written below the root, and set off no build.
    await setTimeout(400);
    expect(state.builds).toBe(1);
    const before = { assets: assets(), ran: ran() };
    expect(before.assets).toHaveLength(5);
    await after({ "main.js": valueOf("sc").replace("0x41", "0x3b1") + URL_OF_LINE_BREAK }, "Greek");
    expect({ assets: assets(), ran: ran() }).toEqual(before);
  });

  test("follows a data file that is edited, broken, mended, overridden and removed", async () => {
    const root = tempProject({ "main.js": valueOf("lb"), "a/LineBreak.txt": lineBreakWith("HL"), "b/ReadMe.txt": "" });
    const { after } = await startWatching(start, root, { sources: ["a", "b"] });
    await after(undefined, "HL");
    await after({ "a/LineBreak.txt": lineBreakWith("SA") }, "SA");
    await after({ "a/LineBreak.txt": lineBreakWith("QQ") }, "a/LineBreak.txt:7");
    await after({ "a/LineBreak.txt": lineBreakWith("CJ") }, "CJ");
    await after({ "b/16.0.0/LineBreak.txt": lineBreakWith("EB") }, "EB");
    await after(() => rmSync(join(root, "b/16.0.0/LineBreak.txt")), "CJ");
  });

  test("follows a pipeline file and its import that are added, edited, broken, mended and removed", async () => {
    const root = tempProject({ "main.js": valueOf("Mine") });
    const { after } = await startWatching(start, root);
    const importing = pipelineWith("word", { imports: 'import word from "../../word.ts";' });
    await after(undefined, 'no property "Mine"');
    await after({ "new/deep/a.ucd-pipeline.ts": pipelineWith('"first"') }, "first");
    await after({ "new/deep/a.ucd-pipeline.ts": importing }, "word.ts");
    await after({ "word.ts": 'export default "second";' }, "second");
    await after({ "word.ts": "export default = ;" }, "word.ts:1");
    await after({ "word.ts": 'export default "third";' }, "third");
    await after(() => rmSync(join(root, "new"), { recursive: true }), 'no property "Mine"');
  });
});

test("Vite's watcher keeps a worker's assets, and builds the worker again when a pipeline replaces its property", async () => {
  const main = 'new Worker(new URL("./worker.js", import.meta.url));';
  const root = tempProject({
    "index.html": page(),
    "main.js": main,
    "worker.js": `${valueOf("Age")}postMessage(value);`,
  });
  await startWatching(HOSTS.Vite, root, {}, { build: { ssr: false } });
  const built = (check) => eventually(() => check(readFiles(join(root, "out"))));
  await until(() => existsSync(join(root, "out/ucd/manifest.json")));
  writeFiles(root, { "main.js": `${main} console.log("edited");` });
  await built((files) => {
    expect(Object.values(files).join()).toContain("edited");
    expect(files[manifestIn(files)["16.0.0"].Age]).toContain('"1.1"');
  });
  writeFiles(root, { "a.ucd-pipeline.ts": pipelineWith('"ancient"', { property: "Age" }) });
  await built((files) =>
    expect(Object.entries(files).find(([name]) => name.includes("worker"))[1]).toContain("ancient"),
  );
});
