import { afterAll, beforeAll, expect, test } from "vitest";
import { launchBrowser } from "../helpers/browser.ts";
import { writeFiles } from "../helpers/files.ts";
import { SITE, SITE_TEST } from "../helpers/site.ts";
import { LOGGING_PIPELINE, URL_OF_LINE_BREAK, valueOf } from "../plugin/support.ts";
import { checkFormats, checkServerBuild, checkVite, FORMATS, installSite, pinned, sh } from "./support.ts";

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

const HEAD = 'import { ucdPlugin } from "vite-plugin-ucd"; const plugins = [ucdPlugin({ offline: true })];';
const OUTPUTS = JSON.stringify(
  FORMATS.map((format) => ({
    format,
    name: "lib",
    dir: `lib/${format}`,
    entryFileNames: format === "es" ? "lib.mjs" : "lib.cjs",
  })),
);

test.each([
  ["7.0.0", { rolldown: "1.0.0" }],
  ["8.0.0", {}],
])("Vite %s runs the app, and a library's ?url in every format", async (vite, more) => {
  const files = {
    "app.test.js": SITE_TEST(),
    "lib.js": URL_OF_LINE_BREAK,
    "lib.config.js": `${HEAD}
      export default { plugins, build: { lib: { entry: "lib.js", name: "lib" }, rollupOptions: { output: ${OUTPUTS} } } };`,
  };
  const root = await installSite(
    { devDependencies: { vite, ...more, ...pinned("vitest") }, overrides: { vite } },
    { files },
  );
  await checkVite(browser, root, "npx --no -- vite");
  expect(await sh(root, "npx --no vitest run")).toMatch(/Tests +1 passed/);
  await sh(root, "npx --no -- vite build -c lib.config.js");
  await checkFormats(root);
});

test("so do Rolldown 1.0.0, and Rollup 4.30, which ignores hook filters; both show a route's warning", async () => {
  const files = {
    // Rollup by itself resolves no package name.
    "shared.js": SITE["shared.js"].replace('"breaks"', '"./node_modules/breaks/index.js"'),
    "lib.js": URL_OF_LINE_BREAK,
    "mine.js": valueOf("Mine"),
    "config.js": `${HEAD}
      export default [
        { input: "server.js", external: /^node:/, plugins, output: { dir: "dist" } },
        { input: "lib.js", plugins, output: ${OUTPUTS} },
        { input: "mine.js", plugins, output: { dir: "mine" } },
      ];`,
  };
  const root = await installSite({ devDependencies: { rolldown: "1.0.0", rollup: "4.30.0" } }, { files });
  writeFiles(root, { "a.ucd-pipeline.ts": LOGGING_PIPELINE });
  for (const bundler of ["rolldown", "rollup"]) {
    const output = await sh(root, `rm -rf dist lib node_modules/.cache && npx --no -- ${bundler} -c config.js`);
    expect(output).toContain("some warn");
    await checkServerBuild(root, "dist/server.js");
    await checkFormats(root);
  }
});
