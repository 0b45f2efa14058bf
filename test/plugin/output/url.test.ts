import { cpSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { bundle, runNode, tempProject } from "../../helpers/build.ts";
import { tempDir } from "../../helpers/files.ts";
import { inFolder } from "../../helpers/site.ts";
import { viteBuild, viteDev } from "../../helpers/vite.ts";
import { manifestIn, page, pipelineWith, URL_OF_LINE_BREAK } from "../support.ts";

const project = () => tempProject({ "main.js": URL_OF_LINE_BREAK });
const propertyAt = (url) => JSON.parse(readFileSync(new URL(url), "utf8")).property;

/** Moves a build, so that no path from the time of building can help it. */
function moved(dir) {
  const target = join(tempDir({ "package.json": '{ "type": "module" }' }), "else where");
  cpSync(dir, target, { recursive: true });
  rmSync(dir, { recursive: true });
  return target;
}

describe("?url in dev", () => {
  test.each(["/", "/app/", "./"])("serves the build's JSON under base %s, with no warning", async (base) => {
    const { files } = await bundle(URL_OF_LINE_BREAK);
    const { text, logs } = await viteDev(project(), {}, { base });
    const module = await text(/from "(.+?)"/.exec(await text("main.js"))[1]);
    const url = JSON.parse(/export default (".+")/.exec(module)[1]);
    expect(url.startsWith(base.replace(".", ""))).toBe(true);
    expect(await text(url)).toBe(files[manifestIn(files)["16.0.0"].Line_Break]);
    expect([...logs.warn, ...logs.error]).toEqual([]);
  });

  test("gives server code a file, as a build does", async () => {
    const { run } = await viteDev(project(), { cacheDir: false });
    expect(propertyAt((await run("/main.js")).url)).toBe("Line_Break");
  });

  test("has a manifest, with what the globs match", async () => {
    const { text } = await viteDev(project(), { assets: ["16.0.0/Bidi_C*"] }, { base: "/app/" });
    const paths = JSON.parse(await text("ucd/manifest.json"))["16.0.0"];
    expect(Object.keys(paths)).toEqual(["Bidi_Class", "Bidi_Control"]);
    expect(JSON.parse(await text(paths.Bidi_Class)).property).toBe("Bidi_Class");
  });
});

describe("?url in a build", () => {
  test.each([true, false])("of a site follows the base, and ships no table (assets: %s)", async (assets) => {
    const root = tempProject({
      "index.html": page(),
      "main.js": 'import url from "virtual:ucd/16.0.0/lb?values=long&url"; console.log(url);',
    });
    const { files } = await viteBuild(root, { assets }, { base: "https://cdn.example/app/" });
    const path = manifestIn(files)["16.0.0"]["Line_Break?values=long"];
    const code = Object.entries(files).find(([name]) => name.endsWith(".js"))[1];
    expect(code).toContain(`https://cdn.example/app/${path}`);
    expect(code).not.toContain("Alphabetic");
    expect(files[path]).toContain("Alphabetic");
  });

  test.each([true, false])("for SSR loads from another folder (assets: %s)", async (assets) => {
    const output = { entryFileNames: "server/main.js" };
    const { dir, logs } = await viteBuild(
      project(),
      { assets },
      { base: "/app/", build: { ssr: "main.js", rolldownOptions: { output } } },
    );
    const script = `import(${JSON.stringify(join(moved(dir), "server/main.js"))}).then(({ url }) => console.log(url))`;
    expect(propertyAt(runNode("/", "-e", script).trim())).toBe("Line_Break");
    expect(logs.warn).toEqual([]);
  });

  test.each([{ ssr: "main.js" }, { lib: { entry: "main.js", formats: ["es"], fileName: "main" } }])(
    "finds an asset in a route's own folder, beside other assets (%o)",
    async (build) => {
      const root = tempProject({
        "main.js":
          'export { default as url } from "virtual:ucd/16.0.0/Mine?url"; export * from "virtual:ucd/16.0.0/Age";',
        "a.ucd-pipeline.ts": pipelineWith('"a"').replace("filter:", 'out: { dir: "my/tables" }, filter:'),
      });
      const { load, logs, files, result } = await viteBuild(root, {}, { build });
      const { url } = await load("main.js");
      expect(url).toContain("/dist/my/tables/Mine-16.0.0-");
      expect(propertyAt(url)).toBe("Mine");
      expect(
        [result]
          .flat()[0]
          .output.map(({ fileName }) => fileName)
          .toSorted(),
      ).toEqual(Object.keys(files));
      expect(Object.keys(files)).toEqual(expect.arrayContaining(Object.values(manifestIn(files)["16.0.0"])));
      expect(logs.warn).toEqual([]);
    },
  );

  test("of a library loads from another folder, in every format", async () => {
    const lib = { entry: "main.js", name: "lib", fileName: "lib", formats: ["es", "cjs", "umd", "iife"] };
    const { dir, logs } = await viteBuild(project(), {}, { build: { lib } });
    const folder = moved(dir);
    const script = `import(${JSON.stringify(join(folder, "lib.js"))}).then(({ url }) => console.log(url))`;
    expect(propertyAt(runNode("/", "-e", script).trim())).toBe("Line_Break");
    for (const name of ["lib.cjs", "lib.umd.cjs"])
      expect(propertyAt(createRequire(import.meta.url)(join(folder, name)).url)).toBe("Line_Break");
    const document = { currentScript: { src: `file://${folder}/lib.iife.js` } };
    const code = `${readFileSync(join(folder, "lib.iife.js"), "utf8")}\nlib.url`;
    expect(propertyAt(runInNewContext(code, { document, URL }))).toBe("Line_Break");
    expect(logs.warn).toEqual([]);
  });
});

test.each(["es", "cjs", "umd", "iife"])(
  "?url gives a relative path where a module of %s has no URL",
  async (format) => {
    const root = tempProject({ "main.js": 'import url from "virtual:ucd/16.0.0/lb?url"; globalThis.url = url;' });
    const { files } = await viteBuild(
      root,
      {},
      { build: { lib: { entry: "main.js", name: "a", formats: [format], fileName: () => "a.js" } } },
    );
    const sandbox = { URL };
    runInNewContext(files["a.js"].replace("import.meta", "({})"), sandbox);
    expect(sandbox.url).toBe(`./${manifestIn(files)["16.0.0"].Line_Break}`);
  },
);

describe("?href", () => {
  const FILES = {
    "index.html": page(),
    "main.js": `import a from "virtual:ucd/16.0.0/lb?values=long&href"; import b from "virtual:ucd/16.0.0/Mine?href";
      export const hrefs = (globalThis.hrefs = [a, b]);`,
    "a.ucd-pipeline.ts": pipelineWith('"a"').replace("filter:", 'out: { dir: "my/tables" }, filter:'),
  };

  test("is the same in a site's build and its server's, whatever `assets` is", async () => {
    const root = tempProject(FILES);
    const site = await viteBuild(root, { assets: false }, { base: "/app/" });
    const server = await viteBuild(
      root,
      { assets: false },
      { base: "/app/", build: { ssr: "main.js", outDir: "ssr" } },
    );
    const paths = Object.values(manifestIn(site.files)["16.0.0"]);
    const { hrefs } = await server.load("main.js");
    expect(hrefs).toEqual(paths.map((path) => `/app/${path}`));
    const code = Object.entries(site.files).find(([name]) => name.endsWith(".js"))[1];
    for (const href of hrefs) expect(code).toContain(href);
    expect(paths.map((path) => JSON.parse(site.files[path]).property)).toEqual(["Line_Break", "Mine"]);
    expect(Object.keys(server.files)).toEqual(expect.arrayContaining(paths));
    expect([...site.logs.warn, ...server.logs.warn]).toEqual([]);
  });

  test.each([{}, { cacheDir: false }, { cacheDir: "../my cache" }])(
    "and in dev, where it is served (%j)",
    async (options) => {
      const root = join(tempProject(inFolder("app", FILES)), "app");
      const { server, run, text } = await viteDev(root, options, { base: "/app/" });
      const { hrefs } = await run("/main.js");
      expect(hrefs.map((href) => href.slice(0, 5))).toEqual(["/app/", "/app/"]);
      expect(await text(hrefs[0])).toContain("Alphabetic");
      const { code } = await server.environments.client.transformRequest("virtual:ucd/16.0.0/Mine?href");
      expect(code).toContain(JSON.stringify(hrefs[1]));
    },
  );

  test("is relative to the chunk where there is no site, and works in a variable import()", async () => {
    const { exports } = await bundle("export const load = (name) => import(`virtual:ucd/16.0.0/Bidi_C${name}?href`);");
    expect(propertyAt((await exports.load("lass")).default)).toBe("Bidi_Class");
  });

  test.each([
    ["16/lb?url&href", "?url or ?href, not both"],
    ["16/sc/Greek?href", "Only a property takes ?href"],
    ["16/lb?hrf", 'Did you mean "href"?'],
  ])("%s is an error", async (id, message) => {
    await expect(bundle(`import "virtual:ucd/${id}";`)).rejects.toThrow(message);
  });
});
