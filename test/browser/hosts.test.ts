import { readdirSync } from "node:fs";
import { join } from "node:path";
import { preview } from "vite";
import { afterAll, beforeAll, describe, expect, onTestFinished, test } from "vitest";
import { lineBreakWith, page as html, pipelineWith, siteProject, valueOf } from "../plugin/support.ts";
import { launchBrowser, openPage } from "../helpers/browser.ts";
import { tempProject } from "../helpers/build.ts";
import { checkSite, SITE } from "../helpers/site.ts";
import { configFor, edit, eventually, viteBuild, viteDev } from "../helpers/vite.ts";

let browser;
beforeAll(async () => void (browser = await launchBrowser()));
afterAll(() => browser.close());

describe("an app with a worker, ?url, a variable import() and a dependency that imports the plugin's ids", () => {
  test.each(["/", "/app/"])("runs in a cold dev server under %s", async (base) => {
    const root = siteProject();
    const { url, logs } = await viteDev(root, {}, { base });
    await checkSite(browser, `${url}nested/route`);
    expect(readdirSync(join(root, "node_modules/.vite/deps"))).toContain("breaks.js");
    expect([...logs.warn, ...logs.error]).toEqual([]);
  });

  test.each([
    ["/", "nested/route", "iife"],
    ["/app/", "nested/route", "es"],
    ["./", "nested/page/", "iife"],
    ["./", "nested/page/", "es"],
  ])("runs built, under script-src 'self', with base %s from %s, and an %s worker", async (base, route, format) => {
    const root = siteProject({ "nested/page/index.html": SITE["index.html"] });
    const input = ["index.html", "nested/page/index.html"].map((path) => join(root, path));
    const { logs } = await viteBuild(root, {}, { base, worker: { format }, build: { rolldownOptions: { input } } });
    // A relative base holds wherever the site is put.
    const server = await preview(
      configFor(
        root,
        {},
        {
          base: base === "./" ? "/put/here/" : base,
          preview: { host: "127.0.0.1", port: 0, headers: { "Content-Security-Policy": "script-src 'self'" } },
        },
      ).config,
    );
    onTestFinished(() => server.close());
    await checkSite(browser, server.resolvedUrls.local[0] + route);
    expect(logs.warn).toEqual([]);
  });
});

describe("in dev", () => {
  const HOT = `${valueOf("Mine")}window.value = value; import.meta.hot.accept();`;
  async function open(root, options, config) {
    const dev = await viteDev(root, options, config);
    const { page, problems } = await openPage(browser);
    let loads = 0;
    page.on("load", () => loads++);
    const connected = page.waitForEvent("console", (message) => message.text().includes("connected"));
    await Promise.all([page.goto(dev.url), connected]);
    const shows = (value) => page.waitForFunction((wanted) => window.value === wanted, value);
    const overlay = (part) => page.locator(`vite-error-overlay .${part}`).first().innerText();
    return { page, problems, shows, overlay, loads: () => loads };
  }

  test("an edit to a pipeline or a data file is a hot update of just the modules that it changes", async () => {
    const root = tempProject({
      "index.html": html(),
      // This module accepts no update, so one for Block would reload the page.
      "main.js":
        'import "./hot.js"; import "./data.js"; import { get } from "virtual:ucd/16.0.0/Block"; window.block = get(1);',
      "hot.js": HOT,
      "data.js": HOT.replace("Mine", "lb").replace("window.value", "window.lineBreak"),
      "a.ucd-pipeline.ts": pipelineWith('"first"'),
      "ucd/LineBreak.txt": lineBreakWith("AL"),
      "ucd/Blocks.txt": "# Blocks-16.0.0.txt\n0000..007F; Basic Latin\n",
    });
    const { page, problems, shows, loads } = await open(root, { sources: ["ucd"] });
    await shows("first");
    await edit(root, { "a.ucd-pipeline.ts": pipelineWith('"second"') });
    await shows("second");
    await edit(root, { "ucd/LineBreak.txt": lineBreakWith("HL") });
    await page.waitForFunction(() => window.lineBreak === "HL");
    expect({ loads: loads(), problems }).toEqual({ loads: 1, problems: [] });
  });

  test("a failing import shows in the overlay with its file and line, until it is mended", async () => {
    const code = (name) => `interface Gone {\n  a: 1;\n}\n\n${valueOf(name)}(window as any).value = value;`;
    const root = tempProject({ "index.html": html("main.ts"), "main.ts": code("Line_Brake") });
    const { page, shows, overlay } = await open(root);
    expect(await overlay("message-body")).toContain('has no property "Line_Brake". Did you mean "Line_Break"?');
    expect(await overlay("file")).toContain(`${join(root, "main.ts")}:5:`);
    await edit(root, { "main.ts": code("Line_Break") });
    await shows("AL");
    expect(await page.locator("vite-error-overlay").count()).toBe(0);
  });

  test("a pipeline that breaks shows in the overlay, and the page recovers when it is mended", async () => {
    const root = tempProject({ "index.html": html(), "main.js": HOT, "a.ucd-pipeline.ts": pipelineWith('"first"') });
    const { page, shows, overlay } = await open(root);
    await shows("first");
    await edit(root, { "a.ucd-pipeline.ts": pipelineWith("= 1") });
    expect(await overlay("message-body")).toContain("a.ucd-pipeline.ts:12:");
    await edit(root, { "a.ucd-pipeline.ts": pipelineWith('"second"') });
    await shows("second");
    await eventually(async () => expect(await page.locator("vite-error-overlay").count()).toBe(0));
  });

  test("with experimental.bundledDev, ?url loads and an edit to a pipeline arrives", async () => {
    const root = tempProject({
      "index.html": html(),
      "main.js": `import url from "virtual:ucd/16.0.0/Mine?url"; ${valueOf("Mine")}
        fetch(url).then(async (response) => (window.value = value + (await response.json()).entries[0].value));`,
      "a.ucd-pipeline.ts": pipelineWith('"a"'),
    });
    const { shows } = await open(root, {}, { experimental: { bundledDev: true } });
    await shows("aa");
    await edit(root, { "a.ucd-pipeline.ts": pipelineWith('"b"') });
    await shows("bb");
  });
});
