import { rmSync } from "node:fs";
import { join } from "node:path";
import { ucdPlugin } from "vite-plugin-ucd";
import { describe, expect, test } from "vitest";
import { bundle, tempProject } from "../../helpers/build.ts";
import { writeFiles } from "../../helpers/files.ts";
import { viteBuild, viteDev } from "../../helpers/vite.ts";
import { manifestIn, valueOf } from "../support.ts";

const namesIn = ({ files }) => Object.keys(files).filter((name) => !name.startsWith("assets/"));

test.each([
  ["meta/unicode", "meta/unicode/"],
  ["./meta\\unicode/", "meta/unicode/"],
  [".", ""],
])("manifest: %j names the folder of the manifest, the lock and the snapshots", async (manifest, folder) => {
  const built = await bundle(valueOf("lb"), { manifest });
  const expected = [".ucd-store.lock", "16.0.0/snapshot.json", "manifest.json"].map((name) => folder + name);
  expect(namesIn(built).toSorted()).toEqual(["entry.mjs", ...expected].toSorted());
  expect(built.files).toHaveProperty([JSON.parse(built.files[`${folder}manifest.json`])["16.0.0"].Line_Break]);
});

test("false keeps the JSON, and with assets: false a build emits only code", async () => {
  const built = await bundle(valueOf("lb"), { manifest: false });
  expect([namesIn(built), Object.keys(built.files).length]).toEqual([["entry.mjs"], 2]);
  expect(Object.keys((await bundle(valueOf("lb"), { manifest: false, assets: false })).files)).toEqual(["entry.mjs"]);
});

test.each(["../up", "a/../../up", "/root", "C:\\out", "", true])("manifest: %j is refused", (manifest) => {
  expect(() => ucdPlugin({ manifest })).toThrow('The option "manifest" must be a relative path inside the output');
});

test("the dev server follows the option", async () => {
  const { url, text } = await viteDev(
    tempProject(),
    { manifest: "my data", assets: ["16.0.0/Age"] },
    { appType: "mpa" },
  );
  expect(JSON.parse(await text("my data/manifest.json"))["16.0.0"]).toHaveProperty("Age");
  expect((await fetch(`${url}ucd/manifest.json`)).status).toBe(404);
});

describe("a second build into the same folder", () => {
  const buildOf = (root, entry, options) =>
    viteBuild(root, options, {
      build: { emptyOutDir: false, lib: { entry, formats: ["es", "cjs"], fileName: entry } },
    });
  async function afterApp() {
    const root = tempProject({ "app.js": valueOf("lb"), "sw.js": valueOf("Age") });
    expect((await buildOf(root, "app.js")).logs.warn).toEqual([]);
    return root;
  }

  test("warns that it replaces the manifest, and names the option", async () => {
    const { logs } = await buildOf(await afterApp(), "sw.js");
    expect(logs.warn).toEqual([expect.stringMatching(/replaces ucd\/manifest\.json.*the option "manifest"/)]);
  });

  test.each([false, "ucd-sw"])("leaves it alone with manifest: %j", async (manifest) => {
    const { logs, files } = await buildOf(await afterApp(), "sw.js", { manifest });
    expect([logs.warn, Object.keys(manifestIn(files)["16.0.0"])]).toEqual([[], ["Line_Break"]]);
  });

  test("gets no warning if it is the same app again, or if the first has gone", async () => {
    const root = await afterApp();
    writeFiles(root, { "app.js": valueOf("Block") });
    expect((await buildOf(root, "app.js")).logs.warn).toEqual([]);
    rmSync(join(root, "dist"), { recursive: true });
    expect((await buildOf(root, "sw.js")).logs.warn).toEqual([]);
  });
});
