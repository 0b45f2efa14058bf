import { join } from "node:path";
import { globSync } from "tinyglobby";
import { expect, test } from "vitest";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { checkDevAndBuild, installApp, textAt } from "./support.ts";

test("Nuxt needs only the module: pages, server routes and types work, with one lock", async () => {
  const app = await installApp("nuxt");
  await checkDevAndBuild(app, { file: "Age" }, async (url) => {
    expect(await textAt(url)).toContain('<p id="file">Script</p>');
    expect((await fetch(url)).headers.get("link")).toMatch(/<\/_nuxt\/.*Block-16\.0\.0.*\.json>/);
  });

  const locks = globSync("**/.ucd/.ucd-store.lock", { cwd: app.root, dot: true, ignore: ["node_modules"] });
  expect(locks).toEqual([".ucd/.ucd-store.lock"]);
  const { files } = JSON.parse(readFiles(join(app.root, ".ucd"))["16.0.0/snapshot.json"]);
  expect(Object.keys(files)).toEqual(expect.arrayContaining(["Scripts.txt", "DerivedAge.txt"]));
  const published = readFiles(join(app.root, ".output/public"));
  expect(published).toHaveProperty([JSON.parse(published["ucd/manifest.json"])["16.0.0"].Block]);

  const typed = `import { get } from "virtual:ucd/16.0.0/Line_Break";
    // @ts-expect-error There is no such class.
    export const isNothing = get(0x41) === "QQ";`;
  writeFiles(app.root, {
    "app/typed.ts": typed,
    "server/typed.ts": typed,
    "shared/typed.ts": typed,
    "app/options.ts": `import type { NuxtConfig } from "nuxt/schema";
      // @ts-expect-error The option takes no string.
      export const config: NuxtConfig = { ucd: { offline: "yes" } };`,
  });
  expect(await app.run("npx --no -- nuxt prepare >/dev/null && npx --no -- tsc --build --noEmit")).toBe("");
});
