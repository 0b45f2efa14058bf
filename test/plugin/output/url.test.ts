import { cpSync, readFileSync, rmSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { describe, expect, test } from "vitest";
import { bundle, runNode, tempProject } from "../../helpers/build.ts";
import { tempDir } from "../../helpers/files.ts";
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
