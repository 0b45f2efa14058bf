import { existsSync, rmSync, statSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test, vi } from "vitest";
import { tempProject } from "../../helpers/build.ts";
import { readFiles, writeFiles } from "../../helpers/files.ts";
import { edit, eventually, until, viteDev } from "../../helpers/vite.ts";
import { lineBreakWith, pipelineWith, valueOf } from "../support.ts";

/** The code that a browser would get for the module that `path` imports first. */
async function importedBy({ text }, path) {
  return text(/from "(.+?)"/.exec(await text(path))[1]);
}

/** Waits until server code gets `value`, and the client a table that holds it. */
function bothHave(dev, value, path = "/main.js") {
  return eventually(async () => {
    expect((await dev.run(path)).value).toBe(value);
    expect(await importedBy(dev, path)).toContain(value);
  });
}

const fails = (dev, message) => eventually(() => expect(dev.run("/main.js")).rejects.toThrow(message));

describe.each([
  ["with hot updates", {}],
  ["without hot updates", { server: { hmr: false } }],
])("client and SSR follow the files, %s", (_name, config) => {
  test("a data file outside the root is edited, broken, mended, overridden and removed", async () => {
    const folder = tempProject({
      "app/main.js": valueOf("lb"),
      "a/LineBreak.txt": lineBreakWith("HL"),
      "b/ReadMe.txt": "",
    });
    const dev = await viteDev(join(folder, "app"), { sources: ["../a", "../b"] }, config);
    await bothHave(dev, "HL");
    await until(() => ["a", "b"].every((name) => dev.server.watcher.getWatched()[join(folder, name)]?.length));
    await edit(folder, { "a/LineBreak.txt": lineBreakWith("SA") });
    await bothHave(dev, "SA");
    await edit(folder, { "a/LineBreak.txt": lineBreakWith("AL").replace("0041..005A", "005A..0041") });
    await fails(dev, "LineBreak.txt:7: the range 005A..0041");
    await edit(folder, { "a/LineBreak.txt": lineBreakWith("CJ") });
    await bothHave(dev, "CJ");
    await edit(folder, { "b/LineBreak.txt": lineBreakWith("EB") });
    await bothHave(dev, "EB");
    rmSync(join(folder, "b/LineBreak.txt"));
    await bothHave(dev, "CJ");
  });

  test("a pipeline file and its import are added, edited, broken, mended and removed", async () => {
    const root = tempProject({ "main.js": valueOf("Mine") });
    const dev = await viteDev(root, {}, config);
    await fails(dev, 'no property "Mine"');
    await edit(root, { "deep/a.ucd-pipeline.ts": pipelineWith('"first"') });
    await bothHave(dev, "first");
    await edit(root, { "deep/a.ucd-pipeline.ts": pipelineWith("word", { imports: 'import word from "../word.ts";' }) });
    await fails(dev, "word.ts");
    await edit(root, { "word.ts": 'export default "second";' });
    await bothHave(dev, "second");
    await edit(root, { "word.ts": "export default = ;" });
    await fails(dev, "word.ts:1");
    await edit(root, { "word.ts": 'export default "third";' });
    await bothHave(dev, "third");
    rmSync(join(root, "deep"), { recursive: true });
    await fails(dev, 'no property "Mine"');
  });
});

test("a file that was read while half saved is read again, though the watcher reports only the start", async () => {
  const root = tempProject({ "main.js": valueOf("lb"), "ucd/LineBreak.txt": lineBreakWith("HL") });
  const dev = await viteDev(root, { sources: ["ucd"] }, { server: { watch: { ignored: ["**/LineBreak.txt"] } } });
  await bothHave(dev, "HL");
  writeFiles(root, { "ucd/LineBreak.txt": "" });
  vi.useFakeTimers({ toFake: ["setTimeout"] });
  await dev.server.environments.client.pluginContainer.watchChange(join(root, "ucd/LineBreak.txt"), {
    event: "update",
  });
  writeFiles(root, { "ucd/LineBreak.txt": lineBreakWith("SA") });
  vi.advanceTimersByTime(1000);
  vi.useRealTimers();
  await bothHave(dev, "SA");
});

test("a variable import() takes in a property that is added", async () => {
  const root = tempProject({
    "main.js": "export const load = (name) => import(`virtual:ucd/16.0.0/My${name}`);",
    "a.ucd-pipeline.ts": pipelineWith('"a"', { property: "MyA" }),
  });
  const { run } = await viteDev(root);
  await expect((await run("/main.js")).load("B")).rejects.toThrow("no Unicode data");
  await edit(root, { "b.ucd-pipeline.ts": pipelineWith('"b"', { property: "MyB" }) });
  await eventually(async () => expect((await (await run("/main.js")).load("B")).get(0x41)).toBe("b"));
});

test("an import that a frozen lock refused recovers once the lock has the file", async () => {
  const [root, other] = [0, 1].map(() => tempProject({ "main.js": valueOf("lb") }));
  await (await viteDev(other)).run("/main.js");
  const dev = await viteDev(root, { lockfile: "frozen" });
  await fails(dev, "the lockfile is frozen");
  writeFiles(join(root, ".ucd"), readFiles(join(other, ".ucd")));
  await bothHave(dev, "AL");
});

test("writing the lock and the types causes no update, and unchanged ones keep their times", async () => {
  const root = tempProject({ "main.js": valueOf("lb"), "last.js": "import.meta.hot.accept();" });
  const dev = await viteDev(root, { dts: "ucd.d.ts" });
  const send = vi.spyOn(dev.server.environments.client.hot, "send");
  const seen = [];
  dev.server.watcher.on("all", (_event, path) => seen.push(path));
  await Promise.all([importedBy(dev, "main.js"), dev.text("last.js")]);
  const types = join(root, "ucd.d.ts");
  const snapshot = join(root, ".ucd/16.0.0/snapshot.json");
  await until(() => seen.includes(snapshot) && existsSync(types));
  // The update for this edit comes after any that the lock would have caused.
  await edit(root, { "last.js": "import.meta.hot.accept(); // edited" });
  await until(() => send.mock.calls.length > 0);
  expect(send.mock.calls).toMatchObject([[{ type: "update", updates: [{ path: "/last.js" }] }]]);

  const times = () => [types, snapshot, join(root, ".ucd/.ucd-store.lock")].map((path) => statSync(path).mtimeMs);
  const before = times();
  await dev.server.restart();
  expect((await dev.run("/main.js")).value).toBe("AL");
  expect(times()).toEqual(before);
});

test("Name comes with no large source map, and nothing served has a raw NUL", async () => {
  const dev = await viteDev(tempProject({ "main.js": valueOf("Name") }));
  const served = [await dev.text("main.js"), await importedBy(dev, "main.js")];
  served.push(await dev.text(/from "(.+?)"/.exec(served[1])[1]));
  const { code } = await dev.server.environments.ssr.fetchModule("\0virtual:ucd/16.0.0/Name");
  expect((await dev.run("/main.js")).value).toBe("LATIN CAPITAL LETTER A");
  for (const text of [served[1], code]) {
    expect(text.length).toBeGreaterThan(50_000);
    expect(/sourceMappingURL=.*/.exec(text)?.[0].length ?? 0).toBeLessThan(1000);
  }
  expect(served.filter((text) => text.includes("\0"))).toEqual([]);
});
