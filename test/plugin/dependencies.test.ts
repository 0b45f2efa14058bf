import { join } from "node:path";
import { expect, test } from "vitest";
import { findDependents } from "../../src/plugin/dependents.ts";
import { runNode, start } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";
import { ANSWERS, DEPENDENCY, inFolder, SITE_TEST } from "../helpers/site.ts";
import { edit, eventually, viteBuild, viteDev } from "../helpers/vite.ts";
import { pipelineWith, siteProject, valueOf, VITEST, withVitest } from "./support.ts";

const vitestProject = (files) => withVitest(siteProject(files));

test("a dependency imports the plugin's ids in an SSR build", async () => {
  const { load, logs } = await viteBuild(siteProject(), {}, { build: { ssr: "server.js" } });
  expect(await (await load("server.js")).result).toEqual(ANSWERS);
  expect(logs.warn).toEqual([]);
});

test.each([{}, { ssr: { noExternal: "other" } }, { ssr: { optimizeDeps: { include: ["breaks"] } } }])(
  "and in SSR in dev (%j)",
  async (config) => {
    const { run, server } = await viteDev(siteProject(), {}, config);
    expect(await (await run("/server.js")).result).toEqual(ANSWERS);
    expect(await (await server.ssrLoadModule("/server.js")).result).toEqual(ANSWERS);
  },
);

test("and in Vitest", () => {
  expect(runNode(vitestProject({ "app.test.js": SITE_TEST() }), VITEST, "run")).toMatch(/Tests +1 passed/);
});

test("Vitest's watch mode runs a test again when a pipeline changes", async () => {
  const root = vitestProject({
    "a.ucd-pipeline.ts": pipelineWith('"first"'),
    "app.test.js": `import { test } from "vitest"; ${valueOf("Mine")} test("it", () => console.log("value:", value));`,
  });
  const { output } = start(root, process.execPath, [VITEST, "--watch"]);
  await eventually(() => expect(output()).toMatch(/value: first.*Waiting for file changes/s));
  await edit(root, { "a.ucd-pipeline.ts": pipelineWith('"second"') });
  await eventually(() => expect(output()).toMatch(/value: second.*Waiting for file changes/s));
  await edit(root, { "a.ucd-pipeline.ts": "" });
  await eventually(() => expect(output()).toContain("Tests failed"));
  await edit(root, { "a.ucd-pipeline.ts": pipelineWith('"third"') });
  await eventually(() => expect(output()).toContain("value: third"));
});

test("only packages that import the ids, and those that lead to them, go through Vite", () => {
  const installed = (name, manifest, code = "") =>
    inFolder(`node_modules/${name}`, { "package.json": JSON.stringify(manifest), "index.js": code });
  const dependencies = Object.fromEntries(
    ["breaks", "@a/outer", "mentions", "broken", "absent"].map((name) => [name, "1"]),
  );
  const root = tempDir({
    "package.json": JSON.stringify({ dependencies, devDependencies: { addon: "1" } }),
    ...inFolder("node_modules/breaks", DEPENDENCY),
    ...installed("@a/outer", { dependencies: { inner: "1", plain: "1" } }),
    ...installed("@a/outer/node_modules/inner", { peerDependencies: { "vite-plugin-ucd": "*" } }),
    ...installed("plain", { dependencies: { plain: "1" } }),
    ...installed("addon", { peerDependencies: { breaks: "*" } }),
    ...installed("mentions", {}, "// Made from virtual:ucd/16.0.0/Script"),
    "node_modules/broken/package.json": "{",
  });
  expect(findDependents(join(root, "src/app"))).toEqual(["@a/outer", "addon", "breaks", "inner"]);
});
