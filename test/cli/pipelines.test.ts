import { existsSync, rmSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { startHost, tarball } from "../loader/support.ts";
import { copyFixture } from "../helpers/build.ts";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { cli, complaint, output, pipelineOf, projectWith, result } from "./support.ts";

const MINE = { "up/Mine.txt": "0041;a\n", "a.ucd-pipeline.ts": pipelineOf("mine", "Mine") };

test("pipelines list shows routes, and draws their graph", async () => {
  const root = copyFixture("terminal-width");
  writeFiles(root, {
    "wide.ucd-pipeline.ts": `import { definePipeline, never, standardParser } from "vite-plugin-ucd/pipeline";
      const depends = ["route:East_Asian_Width"];
      const route = { id: "wide", provides: ["Wide"], depends, filter: never(), parser: standardParser, resolver() {} };
      export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [route] });`,
  });
  expect((await output(root, "pipelines list --offline")).split("\n")).toEqual([
    "wide.ucd-pipeline.ts, for Unicode 16.0.0",
    "  wide  provides Wide  needs route:East_Asian_Width",
    "width.ucd-pipeline.ts, for any version",
    "  Columns  provides Columns  needs East_Asian_Width, General_Category, Hangul_Syllable_Type",
    "",
  ]);
  const chart = await output(root, "pipelines list --mermaid --offline");
  const node = (label) => new RegExp(`(n\\d+)."${label}"`).exec(chart)[1];
  expect(chart).toMatch(/^flowchart LR\n/);
  expect(chart).toContain(`${node("General_Category")} --> ${node("Columns")}`);
  expect(chart).toContain(`${node("East_Asian_Width")} --> ${node("wide")}`);
  expect(existsSync(join(root, ".ucd"))).toBe(false);
  expect(await output(projectWith({}).root, "pipelines list")).toBe("The project has no pipelines\n");
});

test("pipelines run gives outputs, shares the cache, and locks what a build needs", async () => {
  const { root, build } = projectWith({ sources: ["up"] }, MINE);
  expect((await result(root, "pipelines run")).runs).toMatchObject([
    {
      route: "mine",
      version: "16.0.0",
      files: ["Mine.txt"],
      cached: false,
      outputs: [{ entries: [{ codePoint: "0041", value: "a" }] }],
    },
  ]);
  expect(await output(root, "pipelines run mine-pipeline -u 16")).toBe("mine  16.0.0  1 output from 1 file  cached\n");
  expect((await build("16/Mine", { lockfile: "frozen" })).get(0x41)).toBe("a");
  expect(await complaint(root, "pipelines run mien", 2)).toContain('Did you mean "mine"?');
  expect(await complaint(root, "pipelines run -u 17")).toContain("No route runs for Unicode 17.0.0");
});

test("a route that fails doesn't stop the others", async () => {
  const files = {
    "0.ucd-pipeline.ts": pipelineOf("bad", "Bad", { file: "Bad.txt" }),
    "up/Bad.txt": "005A..0041;x\n",
    "z.ucd-pipeline.ts": pipelineOf("idle", "Idle", { file: "None.txt" }),
  };
  const { root } = projectWith({ sources: ["up"] }, { ...MINE, ...files });
  const { code, stdout, stderr } = await cli(root, "pipelines run");
  expect([code, stdout]).toEqual([1, "mine  16.0.0  1 output from 1 file\nidle  16.0.0  matched no file\n"]);
  expect(stderr).toMatch(/up\/Bad\.txt:1: .*in route "bad" of 0\.ucd-pipeline\.ts/s);
  expect(readFiles(root)[".ucd/16.0.0/snapshot.json"]).not.toContain("Bad.txt");
  writeFiles(root, { "0.ucd-pipeline.ts": "const = ;" });
  expect(await complaint(root, "pipelines list")).toContain("0.ucd-pipeline.ts:1:7");
});

describe.each(["github", "gitlab"])("a pipeline on %s", (provider) => {
  const [ONE, TWO, EMPTY] = [..."123"].map((digit) => digit.repeat(40));
  const commit = (file) => tarball({ "top/src/a.ucd-pipeline.ts": pipelineOf("mine", "Mine", { file }) });
  const ARCHIVES = { [ONE]: commit("One.txt"), [TWO]: commit("Two.txt"), [EMPTY]: tarball({ "top/README.md": "" }) };
  const KEY = `${provider}://acme/tables?ref=main`;
  const OPTIONS = { sources: ["up"], pipelines: [`${KEY}&path=src/a.ucd-pipeline.ts`] };
  const DATA = { "up/One.txt": "0041;one\n", "up/Two.txt": "0041;two\n" };
  const pinOf = (root) => JSON.parse(readFiles(join(root, ".ucd"))["pipelines.json"]).commits[KEY];

  test("is pinned by the first build, and moves only with pipelines update", async () => {
    const refs = { main: ONE };
    const host = await startHost(refs, ARCHIVES);
    const { root, build } = projectWith(OPTIONS, DATA);
    const value = async (changes) => (await build("16/Mine", changes)).get(0x41);
    expect([await value(), pinOf(root)]).toEqual(["one", ONE]);

    refs.main = TWO;
    host.requests.length = 0;
    expect(await value({ offline: true })).toBe("one");
    expect(await output(root, "cache clear --pipelines")).toContain(`Deleted the copies of ${KEY}`);
    expect(await value({ lockfile: "frozen" })).toBe("one");
    expect(host.paths()).toEqual([expect.stringContaining(ONE)]);

    expect(await output(root, "pipelines update")).toBe(`${KEY} moved from ${ONE} to ${TWO}\n`);
    expect(await value({ offline: true })).toBe("two");
    expect((await result(root, "pipelines list")).remotes).toEqual([{ locator: KEY, commit: TWO }]);

    for (const broken of [EMPTY, undefined]) {
      refs.main = broken;
      expect(await complaint(root, `pipelines update ${KEY}`)).toContain("acme/tables");
      expect(pinOf(root)).toBe(TWO);
    }
  });

  test("runs in a frozen project only once pipelines update has pinned it", async () => {
    const host = await startHost({ main: ONE }, ARCHIVES);
    const { root, build } = projectWith({ ...OPTIONS, lockfile: "frozen" }, DATA);
    await expect(build("16/Mine")).rejects.toThrow("npx vite-plugin-ucd pipelines update");
    expect(await complaint(root, "properties")).toContain("is not pinned");
    expect(await complaint(root, "pipelines update --offline", 2)).toContain("Pass --online");
    expect(await complaint(root, "pipelines update github://other/repo", 2)).toContain(KEY);
    expect(host.requests).toEqual([]);
    expect((await result(root, "pipelines update")).pins).toEqual([{ locator: KEY, from: null, to: ONE }]);
    await output(root, "lock update 16/Mine");
    rmSync(host.cache, { recursive: true });
    await expect(build("16/Mine", { offline: true })).rejects.toThrow("acme/tables");
    expect((await build("16/Mine")).get(0x41)).toBe("one");
  });
});
