import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { watch } from "rolldown";
import { build } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { runNode, tempProject } from "../support/build.ts";
import { readFiles, writeFiles } from "../support/files.ts";
import { configFor, eventually, until } from "../support/vite.ts";
import { lineBreakWith, manifestIn, page, pipelineWith, URL_OF_LINE_BREAK, valueOf } from "./support.ts";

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
  /** Changes files, waits for the build that follows, and gives its value or its error's message. */
  const after = async (change) => {
    const { builds } = state;
    if (typeof change === "function") change();
    else if (change) writeFiles(root, change);
    await until(() => state.isIdle && (!change || state.builds > builds));
    return (
      state.error?.message ??
      runNode(root, "-e", 'import("./out/main.js").then(({ value }) => console.log(value))').trim()
    );
  };
  return { after, ran, state };
}

describe.each(Object.entries(HOSTS))("%s's watcher", (_name, start) => {
  test("keeps the assets and runs no route after an unrelated edit", async () => {
    const root = tempProject({ "main.js": valueOf("sc") + URL_OF_LINE_BREAK });
    const { after, ran, state } = await startWatching(start, root, { cacheDir: false, dts: "ucd.d.ts" });
    const assets = () => Object.entries(readFiles(join(root, "out"))).filter(([name]) => name !== "main.js");
    expect(await after()).toBe("Latin");
    const before = { assets: assets(), ran: ran() };
    expect(before.assets).toHaveLength(5);
    expect(await after({ "main.js": valueOf("sc").replace("0x41", "0x3b1") + URL_OF_LINE_BREAK })).toBe("Greek");
    expect({ assets: assets(), ran: ran() }).toEqual(before);
    // The lock, the types and the output were written below the root, and set off no build.
    expect(state.builds).toBe(2);
  });

  test("follows a data file that is edited, broken, mended, overridden and removed", async () => {
    const root = tempProject({ "main.js": valueOf("lb"), "a/LineBreak.txt": lineBreakWith("HL"), "b/ReadMe.txt": "" });
    const { after } = await startWatching(start, root, { sources: ["a", "b"] });
    expect(await after()).toBe("HL");
    expect(await after({ "a/LineBreak.txt": lineBreakWith("SA") })).toBe("SA");
    expect(await after({ "a/LineBreak.txt": lineBreakWith("QQ") })).toContain("a/LineBreak.txt:7");
    expect(await after({ "a/LineBreak.txt": lineBreakWith("CJ") })).toBe("CJ");
    expect(await after({ "b/16.0.0/LineBreak.txt": lineBreakWith("EB") })).toBe("EB");
    expect(await after(() => rmSync(join(root, "b/16.0.0/LineBreak.txt")))).toBe("CJ");
  });

  test("follows a pipeline file and its import that are added, edited, broken, mended and removed", async () => {
    const root = tempProject({ "main.js": valueOf("Mine") });
    const { after } = await startWatching(start, root);
    const importing = pipelineWith("word", { imports: 'import word from "../../word.ts";' });
    expect(await after()).toContain('no property "Mine"');
    expect(await after({ "new/deep/a.ucd-pipeline.ts": pipelineWith('"first"') })).toBe("first");
    expect(await after({ "new/deep/a.ucd-pipeline.ts": importing })).toContain("word.ts");
    expect(await after({ "word.ts": 'export default "second";' })).toBe("second");
    expect(await after({ "word.ts": "export default = ;" })).toContain("word.ts:1");
    expect(await after({ "word.ts": 'export default "third";' })).toBe("third");
    expect(await after(() => rmSync(join(root, "new"), { recursive: true }))).toContain('no property "Mine"');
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
