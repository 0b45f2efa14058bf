import { existsSync } from "node:fs";
import { join } from "node:path";
import { build, createBuilder, createServer } from "vite";
import { ucdPlugin } from "vite-plugin-ucd";
import { describe, expect, onTestFinished, test } from "vitest";
import { bundle, runNode, tempProject } from "../helpers/build.ts";
import { DEPENDENCY, inFolder } from "../helpers/site.ts";
import { configFor, edit, eventually, until, viteDev } from "../helpers/vite.ts";
import { lineBreakWith, pipelineWith, URL_OF_LINE_BREAK, valueOf, VITEST, withVitest } from "./support.ts";

describe("one plugin object on two roots gives each its own table and lock", () => {
  const NAMES = ["a", "b"];
  const appOf = (name) => ({
    "entry.js": valueOf("Keys"),
    "keys.ucd-pipeline.ts": pipelineWith(`"${name}"`, { property: "Keys" }),
  });
  const isLocked = (root) => existsSync(join(root, ".ucd/16.0.0/snapshot.json"));

  test("in two builds of Rolldown at once", async () => {
    const plugin = ucdPlugin({ offline: true });
    const roots = NAMES.map((name) => tempProject(appOf(name)));
    const built = await Promise.all(roots.map((root) => bundle(undefined, {}, { root, plugin: [[plugin]] })));
    expect(built.map(({ exports }) => exports.value)).toEqual(NAMES);
    expect(roots.map(isLocked)).toEqual([true, true]);
  });

  test("in two builds of Vite at once, of which one has a dependency that imports the ids", async () => {
    const plugins = [ucdPlugin({ offline: true })];
    const roots = [
      tempProject({
        ...appOf("a"),
        ...inFolder("node_modules/breaks", DEPENDENCY),
        "package.json": '{ "type": "module", "dependencies": { "breaks": "1" } }',
        "entry.js": `${valueOf("Keys")}export { classOf } from "breaks";`,
      }),
      tempProject(appOf("b")),
    ];
    await Promise.all(
      roots.map((root) => build({ ...configFor(root, {}, { build: { ssr: "entry.js" } }).config, plugins })),
    );
    const script = 'import("./dist/entry.js").then(({ value, classOf }) => console.log(value + classOf?.("A")))';
    expect(roots.map((root) => runNode(root, "-e", script))).toEqual(["aAL\n", "bundefined\n"]);
    expect(roots.map(isLocked)).toEqual([true, true]);
  });

  test("in Vitest's projects", () => {
    const files = NAMES.map((name) =>
      inFolder(name, {
        ...appOf(name),
        "keys.test.js": `import { expect, test } from "vitest"; import { value } from "./entry.js";
          test("its own", () => expect(value).toBe("${name}"));`,
      }),
    );
    const root = withVitest(
      tempProject({
        ...files[0],
        ...files[1],
        "vitest.config.js": `import { ucdPlugin } from "vite-plugin-ucd";
          const plugins = [ucdPlugin({ offline: true })];
          const projects = ["a", "b"].map((name) => ({ plugins, root: import.meta.dirname + "/" + name, test: { name } }));
          export default { test: { projects } };`,
      }),
    );
    expect(runNode(root, VITEST, "run")).toMatch(/Tests +2 passed/);
    expect(NAMES.map((name) => isLocked(join(root, name)))).toEqual([true, true]);
  });
});

test("two dev servers on one root each serve ?url, run no route twice, and follow an edit", async () => {
  const root = tempProject({ "main.js": valueOf("lb") + URL_OF_LINE_BREAK, "ucd/LineBreak.txt": lineBreakWith("HL") });
  const { config, ran } = configFor(root, { sources: ["ucd"], cacheDir: false });
  const servers = [];
  for (const base of ["/one/", "/two/"]) {
    const server = await createServer({ ...config, base, server: { host: "127.0.0.1", port: 0, ws: false } });
    onTestFinished(() => server.close());
    servers.push(await server.listen());
    await until(() => server.watcher._readyEmitted);
  }
  const valuesIn = async ({ environments: { client, ssr }, resolvedUrls }) => {
    const { code } = await client.transformRequest("virtual:ucd/16.0.0/Line_Break?url");
    const response = await fetch(new URL(/"(.+?)"/.exec(code)[1], resolvedUrls.local[0]));
    const { entries } = await response.json();
    return [entries.find(({ range }) => range === "0041..005A").value, (await ssr.runner.import("/main.js")).value];
  };
  for (const server of servers) expect(await valuesIn(server)).toEqual(["HL", "HL"]);
  expect(ran()).toEqual([...new Set(ran())]);

  await edit(root, { "ucd/LineBreak.txt": lineBreakWith("SA") });
  for (const server of servers) await eventually(async () => expect(await valuesIn(server)).toEqual(["SA", "SA"]));
});

test("?url and ?href load before the plugin's configureServer has run", async () => {
  const root = tempProject({
    "main.js": `${URL_OF_LINE_BREAK}export { default as href } from "virtual:ucd/16.0.0/Age?href";`,
  });
  let loaded;
  const early = {
    name: "early",
    configureServer: async ({ environments }) => void (loaded = await environments.ssr.runner.import("/main.js")),
  };
  const server = await createServer(configFor(root, {}, { plugins: [early], server: { ws: false } }).config);
  onTestFinished(() => server.close());
  expect({ ...loaded }).toEqual({ url: expect.stringMatching(/^file:/), href: expect.stringMatching(/^\/.*Age/) });
});

test("a result that reads the clock serves all environments of one build, and no later build", async () => {
  const root = tempProject({
    "main.js": valueOf("Mine"),
    "a.ucd-pipeline.ts": pipelineWith("String(Date.now())"),
  });
  const environmentIn = (outDir) => ({ consumer: "server", build: { outDir, rolldownOptions: { input: "main.js" } } });
  const { config } = configFor(root, {}, { environments: { a: environmentIn("a"), b: environmentIn("b") } });
  const values = [];
  for (const _ of [1, 2]) {
    const builder = await createBuilder(config);
    for (const name of ["a", "b"]) {
      await builder.build(builder.environments[name]);
      values.push(runNode(root, "-e", `import("./${name}/main.js").then(({ value }) => console.log(value))`));
    }
  }
  expect(values.map((value) => values.indexOf(value))).toEqual([0, 0, 2, 2]);
});

test("a dev server still follows its data after builds on the same root", async () => {
  const root = tempProject({
    "main.js": valueOf("lb"),
    "entry.js": "export {};",
    "a.ucd-pipeline.ts": pipelineWith('"a"'),
    "ucd/LineBreak.txt": lineBreakWith("HL"),
  });
  const { run, server } = await viteDev(root, { sources: ["ucd"] });
  expect((await run("/main.js")).value).toBe("HL");
  const [plugin] = server.config.inlineConfig.plugins;
  for (const _ of [1, 2]) await bundle(undefined, {}, { root, plugin });
  await edit(root, { "ucd/LineBreak.txt": lineBreakWith("SA") });
  await eventually(async () => expect((await run("/main.js")).value).toBe("SA"));
});
