import { afterAll, beforeAll, expect, test } from "vitest";
import { pipelineWith, valueOf } from "../plugin/support.ts";
import { launchBrowser } from "../helpers/browser.ts";
import { start } from "../helpers/build.ts";
import { SITE, SITE_TEST } from "../helpers/site.ts";
import { edit, eventually } from "../helpers/vite.ts";
import {
  checkServerBuild,
  checkVite,
  installSite,
  NPM_INSTALL,
  pinned,
  PNPM_INSTALL,
  sh,
  VERSIONS,
} from "./support.ts";

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

// In two parts, or Vitest would apply it to this file.
const IN_JSDOM = ["// @vitest", "environment jsdom\n"].join("-");
const PASSED = /Tests +1 passed/;

test.each([
  ["npm", NPM_INSTALL],
  ["pnpm", PNPM_INSTALL],
])("Vite 8 and Vitest, installed by %s", async (_name, command) => {
  const root = await installSite(
    { devDependencies: pinned("vite", "vitest", "jsdom") },
    { files: { "app.test.js": SITE_TEST(), "dom.test.js": IN_JSDOM + SITE_TEST() }, command },
  );
  await checkVite(browser, root, "npx --no -- vite");
  expect(await sh(root, "npx --no vitest run")).toMatch(/Tests +2 passed/);
});

test("Vite 7, which needs Rolldown only for pipeline files", async () => {
  const devDependencies = { vite: VERSIONS.vite7, ...pinned("vitest") };
  const root = await installSite(
    { devDependencies },
    { files: { "app.test.js": SITE_TEST(), "plain.js": valueOf("lb") } },
  );
  await expect(sh(root, "npx --no vite build")).rejects.toThrow("Run `npm install --save-dev rolldown`");
  await sh(
    root,
    "mv width.ucd-pipeline.ts aside && npx --no -- vite build --ssr plain.js && mv aside width.ucd-pipeline.ts",
  );
  expect(await sh(root, `node -e 'import("./dist/plain.js").then(({ value }) => console.log(value))'`)).toBe("AL\n");

  await sh(root, `${NPM_INSTALL} --save-dev rolldown@${VERSIONS.rolldown}`);
  await checkVite(browser, root, "npx --no -- vite");
  expect(await sh(root, "npx --no vitest run")).toMatch(PASSED);
});

test("Vite+, on Node 24", async () => {
  const vite = `npm:@voidzero-dev/vite-plus-core@${VERSIONS["vite-plus-core"]}`;
  const manifest = {
    scripts: { vp: "vp" },
    devDependencies: { ...pinned("node", "vite-plus"), vite },
    overrides: { vite },
  };
  const root = await installSite(manifest, { files: { "app.test.js": SITE_TEST("vite-plus/test") } });
  await checkVite(browser, root, "npm run vp --");
  expect(await sh(root, "npm run vp -- test run")).toMatch(PASSED);
});

const rollupConfig = (input) => `import { ucdPlugin } from "vite-plugin-ucd";
  export default { input: "${input}", external: /^node:/, plugins: [ucdPlugin({ offline: true })], output: { dir: "dist" } };`;

test("Rollup 4, and its watcher", async () => {
  // Rollup by itself resolves no package name.
  const shared = SITE["shared.js"].replace('"breaks"', '"./node_modules/breaks/index.js"');
  const root = await installSite(
    { devDependencies: pinned("rollup", "rolldown") },
    { files: { "rollup.config.js": rollupConfig("server.js"), "shared.js": shared } },
  );
  const output = await sh(root, "npx --no -- rollup -c");
  expect(output).toMatch(/\d+ modules \(\d+ from the cache\)/);
  expect(output).not.toContain("(!)");
  await checkServerBuild(root, "dist/server.js");

  await edit(root, {
    "rollup.config.js": rollupConfig("mine.js"),
    "mine.js":
      'for (const name of "AB") console.log(await import(`virtual:ucd/16.0.0/My${name}`).then(({ get }) => get(0x41), () => "none"));',
    "a.ucd-pipeline.ts": pipelineWith('"a"', { property: "MyA" }),
  });
  const watcher = start(root, process.execPath, ["node_modules/rollup/dist/bin/rollup", "-c", "--watch"]);
  const prints = (text) => eventually(async () => expect(await sh(root, "node dist/mine.js")).toBe(text));
  await eventually(() => expect(watcher.output()).toContain("created dist"));
  await prints("a\nnone\n");
  await edit(root, { "a.ucd-pipeline.ts": pipelineWith('"edited"', { property: "MyA" }) });
  await prints("edited\nnone\n");
  await edit(root, { "b.ucd-pipeline.ts": pipelineWith('"b"', { property: "MyB" }) });
  await prints("edited\nb\n");
});
