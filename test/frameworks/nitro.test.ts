import { readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { readFiles, writeFiles } from "../helpers/files.ts";
import { checkDevAndBuild, installApp, textAt } from "./support.ts";

test("Nitro 3 needs only the plugin: routes, the SSR entry and prerendering get tables, ?href and ?url", async () => {
  const app = await installApp("nitro");
  await checkDevAndBuild(app, { file: "Age" }, async (url) => {
    const [, href] = /<a id="file" href="(.+?)">Script</.exec(await textAt(url));
    expect(JSON.parse(await textAt(new URL(href, url))).property).toBe("Dash");
  });

  const published = readFiles(join(app.root, ".output/public"));
  const { facts, serverOnly, file } = JSON.parse(published["api/facts.json"]);
  expect([facts, JSON.parse(published[serverOnly.slice(1)]).property, file]).toEqual(["AL true", "Bidi_Class", "Age"]);

  // Without the prerenderer's build, a file that only the server links to comes after Nitro has listed the others.
  const config = readFileSync(join(app.root, "vite.config.js"), "utf8");
  writeFiles(app.root, { "vite.config.js": config.replace(/prerender: {.*?}/, 'baseURL: "/app/"') });
  expect(await app.run("npm run build")).not.toMatch(/prerender|unknown way/i);
  await app.serve("start", async (url) => {
    const { serverOnly: href } = JSON.parse(await textAt(`${url}app/api/facts`));
    expect(href).toMatch(/^\/app\/assets\//);
    expect(JSON.parse(await textAt(new URL(href, url))).property).toBe("Bidi_Class");
  });
});
