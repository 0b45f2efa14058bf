import { get } from "node:http";
import { build, createLogger, createServer, preview } from "vite";
import { ucdPlugin } from "vite-plugin-ucd";
import { afterAll, beforeAll, expect, onTestFinished, test } from "vitest";
import { launchBrowser, openPage } from "../helpers/browser.ts";
import { tempProject } from "../helpers/build.ts";
import { writeFiles } from "../helpers/files.ts";

let browser;
beforeAll(async () => (browser = await launchBrowser()) && undefined);
afterAll(() => browser.close());

const MARKUP = "<img src=x onerror=a()>";
const FILES = {
  "index.html": '<script type="module" src="./main.js"></script>',
  "main.js": `import { get } from "virtual:ucd/16/lb?values=long";
import own from "virtual:ucd/16/Own";
document.title = get(65) + own.get(65);`,
  "own.ucd-pipeline.ts": `import { byName, definePipeline, standardParser } from "vite-plugin-ucd/pipeline";
const route = { filter: byName("Blocks.txt"), parser: standardParser };
export const pipeline = definePipeline({ versions: ["16.0.0"], routes: [
  { ...route, id: "${MARKUP}", provides: ["Own"], depends: ["route:Block"],
    resolver: () => ({ version: "16.0.0", property: "Own", file: "Blocks.txt", entries: [{ codePoint: "41", value: "!" }] }) },
  { ...route, id: "broken", provides: ["Broken"], resolver() { throw new Error("${MARKUP}"); } },
] });`,
};

const configOf = (root, more) => ({
  root,
  configFile: false,
  logLevel: "silent",
  plugins: [ucdPlugin({ offline: true })],
  ...more,
});
const LOOPBACK = { host: "127.0.0.1", port: 0 };

async function serve(root, more) {
  const server = await (await createServer(configOf(root, { server: LOOPBACK, ...more }))).listen();
  onTestFinished(() => server.close());
  return { server, url: server.resolvedUrls.local[0] };
}

/** Opens the app, and then the inspector. */
async function inspectApp(url) {
  const { page, problems } = await openPage(browser);
  await page.goto(url);
  await expect.poll(() => page.title(), { timeout: 30_000 }).toBe("Alphabetic!");
  await page.goto(new URL("/__ucd/", url).href);
  const rowsOf = (name) =>
    page
      .locator(`table[aria-label=${name}] tbody tr`)
      .evaluateAll((rows) => rows.map((row) => [...row.cells].map((cell) => cell.textContent)));
  const boxes = () =>
    page
      .locator("svg .route")
      .evaluateAll((all) =>
        Object.fromEntries(all.map((box) => [...box.querySelectorAll("text")].map((text) => text.textContent))),
      );
  return { page, problems, rowsOf, boxes };
}

test("the inspector shows routes, modules and the lock, and data as text", async () => {
  const root = tempProject(FILES);
  const { server, url } = await serve(root);
  const { page, problems, rowsOf, boxes } = await inspectApp(url);
  const ran = expect.stringMatching(/^ran, [\d.]+ ms$/);
  expect(await boxes()).toMatchObject({ Line_Break: ran, Block: ran, [MARKUP]: ran, broken: "not run" });
  expect(await page.locator("svg .edge").count()).toBe(5);
  const size = expect.stringMatching(/^[\d.]+ k?B$/);
  expect(await rowsOf("Modules")).toEqual([
    ["16.0.0/Line_Break?values=long", "main.js", size, size, expect.stringContaining("16.0.0/LineBreak.txt")],
    ["16.0.0/Own", "main.js", size, size, expect.stringContaining("16.0.0/Blocks.txt")],
  ]);
  expect(await rowsOf("Lock")).toContainEqual([
    "16.0.0/LineBreak.txt",
    size,
    expect.stringMatching(/^sha256:/),
    "in use",
  ]);

  await expect(server.ssrLoadModule("virtual:ucd/16/Broken")).rejects.toThrow(MARKUP);
  await page.reload();
  expect(await boxes()).toMatchObject({ broken: "failed" });
  expect(await page.locator(".error").allTextContents()).toContain(MARKUP);
  expect(await page.locator("img").count()).toBe(0);
  expect(problems).toEqual([]);

  const again = await inspectApp((await serve(root, { base: "/app/" })).url);
  expect(await again.boxes()).toMatchObject({ Line_Break: expect.stringMatching(/^cache hit, /) });
});

test("the inspector reports a broken pipeline and a corrupt lock", async () => {
  const root = tempProject({ "bad.ucd-pipeline.ts": "const = ;" });
  writeFiles(root, { ".ucd/.ucd-store.lock": "{" });
  const { page } = await openPage(browser);
  await page.goto(`${(await serve(root)).url}__ucd`);
  expect(await page.locator(".error").allTextContents()).toEqual([
    expect.stringContaining("bad.ucd-pipeline.ts:1:7"),
    expect.stringContaining(".ucd-store.lock"),
  ]);
});

test("the inspector is announced, obeys Vite's host check, and exists only in dev", async () => {
  const root = tempProject(FILES);
  const printed = [];
  const { server, url } = await serve(root, {
    customLogger: { ...createLogger(), info: (line) => printed.push(line) },
  });
  server.printUrls();
  expect(printed.at(-1)).toContain(`${url}__ucd/`);

  const statusFor = (host) =>
    new Promise((done) => get(`${url}__ucd/`, { headers: { host } }, (answer) => done(answer.resume().statusCode)));
  expect([await statusFor("localhost"), await statusFor("elsewhere.example")]).toEqual([200, 403]);

  await build(configOf(root));
  const built = await preview(configOf(root, { preview: LOOPBACK }));
  onTestFinished(() => built.close());
  expect(await (await fetch(`${built.resolvedUrls.local[0]}__ucd/`)).text()).not.toContain("inspector");
});
