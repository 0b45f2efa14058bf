import { readFileSync, statSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { runInNewContext } from "node:vm";
import { rolldown } from "rolldown";
import { createBuilder } from "vite";
import { ucdPlugin } from "vite-plugin-ucd";
import { describe, expect, test, vi } from "vitest";
import { bundle, copyFixture, importing, runNode, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { configFor, viteBuild } from "../helpers/vite.ts";
import { lineBreakWith, manifestIn, page, pipelineWith, URL_OF_LINE_BREAK, valueOf } from "./support.ts";

const VITE = "node_modules/vite/bin/vite.js";
const ROLLDOWN = "node_modules/rolldown/bin/cli.mjs";

describe("among 1,000 other modules, the handlers run only for the plugin's ids", () => {
  function spiedProject() {
    const others = Array.from({ length: 1000 }, (_, index) => [`m${index}.js`, `export const v${index} = ${index};`]);
    const entry = others.map(([name]) => `export * from "./${name}";\n`).join("") + valueOf("lb");
    const root = tempProject({ ...Object.fromEntries(others), "entry.js": entry });
    // A copy keeps its hooks, where Rolldown's build would get new ones.
    const plugin = { ...ucdPlugin({ offline: true }) };
    const spies = ["resolveId", "load", "transform"].map((hook) => vi.spyOn(plugin[hook], "handler"));
    return {
      root,
      plugin,
      calls: () => spies.map(({ mock }) => [...new Set(mock.calls.map(([id]) => id))].toSorted()),
    };
  }
  const DECODERS = ["default-export", "entries", "numbers", "points", "table", "values"].map(
    (name) => `shared/runtime/${name}@inner`,
  );
  const OWN = [
    ["virtual:ucd/16.0.0/lb", ...DECODERS.map((id) => `virtual:ucd/internal/${id}`)],
    ["16.0.0/Line_Break", ...DECODERS].map((id) => `\0virtual:ucd/${id}`),
    [],
  ];

  test("in Rolldown", async () => {
    const { root, plugin, calls } = spiedProject();
    expect((await bundle(undefined, {}, { root, plugin })).exports).toMatchObject({ v999: 999, value: "AL" });
    expect(calls()).toEqual(OWN);
  });

  test("in Vite", async () => {
    const { root, plugin, calls } = spiedProject();
    const { config } = configFor(root, {}, { build: { ssr: "entry.js" } });
    await (await createBuilder({ ...config, plugins: [plugin] }, true)).buildApp();
    expect(calls()).toEqual(OWN);
  });
});

describe("output options", () => {
  const ENTRY = `${valueOf("Line_Break")}${URL_OF_LINE_BREAK}`;

  test("codeSplitting.groups can select the plugin's modules", async () => {
    const output = { codeSplitting: { groups: [{ name: "unicode", test: /virtual:ucd/ }] } };
    const { files, exports } = await bundle(ENTRY, {}, { output });
    expect(exports.value).toBe("AL");
    expect(files["entry.mjs"]).toMatch(/from "\.\/unicode-[\w-]+\.mjs"/);
    expect(files["entry.mjs"].length).toBeLessThan(500);
  });

  test.each([
    ["data/[name].[hash:10][extname]", /^data\/Line_Break-16\.0\.0\.[\w-]{10}\.json$/],
    [({ names }) => `by function/${names[0].toLowerCase()}`, /^by function\/line_break-16\.0\.0\.json$/],
  ])("assetFileNames %s names the asset", async (assetFileNames, expected) => {
    const { files, exports } = await bundle(ENTRY, {}, { output: { assetFileNames } });
    const path = manifestIn(files)["16.0.0"].Line_Break;
    expect(path).toMatch(expected);
    expect(readFileSync(new URL(exports.url), "utf8")).toBe(files[path]);
  });

  test("each of several outputs, cjs and iife among them, runs and has its own assets", async () => {
    const root = tempDir({ "entry.js": ENTRY });
    const logs = [];
    const plugins = [ucdPlugin({ offline: true })];
    const build = await rolldown({
      cwd: root,
      input: "entry.js",
      plugins,
      onLog: (_level, { message }) => logs.push(message),
    });
    for (const format of ["cjs", "iife"])
      await build.write({ format, name: "lib", dir: join(root, format), assetFileNames: `${format}-[hash].json` });
    await build.close();

    const document = { currentScript: { src: `file://${root}/iife/entry.js` } };
    const results = {
      cjs: createRequire(import.meta.url)(join(root, "cjs/entry.js")),
      iife: runInNewContext(`${readFileSync(join(root, "iife/entry.js"), "utf8")}\nlib`, { document, URL }),
    };
    for (const [format, { value, url }] of Object.entries(results)) {
      const files = readFiles(join(root, format));
      expect(value).toBe("AL");
      expect(url).toBe(`file://${root}/${format}/${manifestIn(files)["16.0.0"].Line_Break}`);
      expect(JSON.parse(readFileSync(new URL(url), "utf8")).property).toBe("Line_Break");
    }
    expect(logs).toEqual([expect.stringContaining("2 modules (2 from the cache)")]);
  });

  test.each([false, true])("no file or name has a raw NUL (preserveModules: %s)", async (preserveModules) => {
    const entry = `${ENTRY}export const lazy = () => [import("virtual:ucd/16.0.0/nv/1/2"), import("virtual:ucd/16")];`;
    const output = { sourcemap: true, preserveModules, entryFileNames: "[name].mjs" };
    const { files, exports } = await bundle(entry, {}, { output });
    const [half, { version }] = await Promise.all(exports.lazy());
    expect([half.has(0xbd), version]).toEqual([true, "16.0.0"]);
    expect(Object.entries(files).filter((file) => file.join().includes("\0"))).toEqual([]);
  });
});

describe("workers and environments", () => {
  const SITE = {
    "index.html": page(),
    "main.js": `import { get } from "virtual:ucd/16.0.0/Line_Break";
      import Inline from "./inline.js?worker&inline";
      import Unused from "./unused.js?worker";
      console.log(get(1), new Inline(), new Worker(new URL("./worker.js", import.meta.url)));`,
    "worker.js": `import { get } from "virtual:ucd/16.0.0/Line_Break";
      import { has } from "virtual:ucd/16.0.0/Script/Greek";
      postMessage([get(1), has(1)]);`,
    "inline.js": 'import { get } from "virtual:ucd/16.0.0/Age"; postMessage(get(1));',
    "unused.js": "postMessage(1);",
    "server.js": `${valueOf("Line_Break")}export { get as block } from "virtual:ucd/16.0.0/Block";`,
  };

  test("the manifest and the emitted lock cover the workers", async () => {
    const { files, logs } = await viteBuild(tempProject(SITE));
    const paths = manifestIn(files)["16.0.0"];
    expect(Object.keys(paths)).toEqual(["Age", "Line_Break", "Script"]);
    expect(Object.keys(files).filter((name) => !/\.(js|html)$/.test(name))).toEqual([
      ...Object.values(paths),
      "ucd/.ucd-store.lock",
      "ucd/16.0.0/snapshot.json",
      "ucd/manifest.json",
    ]);
    expect(JSON.parse(files["ucd/16.0.0/snapshot.json"]).files).toHaveProperty(["Scripts.txt"]);
    expect(logs.warn).toEqual([]);
  });

  test("listing the plugin for workers too does no harm", async () => {
    const { files } = await viteBuild(tempProject(SITE));
    const twice = await viteBuild(tempProject(SITE), {}, { worker: { plugins: () => [ucdPlugin({ offline: true })] } });
    expect(twice.files).toEqual(files);
    expect(twice.logs.warn).toEqual([]);
  });

  test("client, SSR and worker builds at once run each route once, and share one lock", () => {
    // Vite loads a config file anew for each environment.
    const root = tempProject({
      ...SITE,
      "vite.config.js": `import { ucdPlugin } from "vite-plugin-ucd";
        const onEvent = ({ type, routeId }) => type === "resolve:start" && console.log("ran", routeId);
        export default {
          plugins: [ucdPlugin({ offline: true, cacheDir: false, onEvent })],
          environments: { ssr: { build: { outDir: "dist-ssr", rolldownOptions: { input: "server.js" } } } },
          builder: { buildApp: (builder) => Promise.all(Object.values(builder.environments).map((each) => builder.build(each))) },
        };`,
    });
    const ran = runNode(root, VITE, "build").match(/(?<=ran )\S+$/gm);
    expect(ran).toEqual(expect.arrayContaining(["Line_Break", "Script", "Age", "Block"]));
    expect(ran).toEqual([...new Set(ran)]);
    expect(runNode(root, "-e", 'import("./dist-ssr/server.js").then(({ value }) => console.log(value))')).toBe("AL\n");

    const store = readFiles(join(root, ".ucd"));
    const locked = Object.keys(JSON.parse(store["16.0.0/snapshot.json"]).files);
    expect(locked).toEqual(expect.arrayContaining(["LineBreak.txt", "Scripts.txt", "DerivedAge.txt", "Blocks.txt"]));
    expect(JSON.parse(store[".ucd-store.lock"]).versions["16.0.0"].fileCount).toBe(locked.length);
    expect(Object.keys(manifestIn(readFiles(join(root, "dist-ssr")))["16.0.0"])).toEqual(["Block", "Line_Break"]);
  });
});

describe("the assets option", () => {
  const namesIn = ({ files }) =>
    Object.entries(manifestIn(files)).flatMap(([version, paths]) =>
      Object.keys(paths).map((name) => `${version}/${name}`),
    );

  test("false leaves only the JSON that ?url needs", async () => {
    const built = await bundle(`${valueOf("Script")}${URL_OF_LINE_BREAK}`, { assets: false });
    expect(namesIn(built)).toEqual(["16.0.0/Line_Break"]);
    expect(Object.keys(built.files).filter((name) => name.startsWith("assets/"))).toHaveLength(1);
  });

  test("globs emit and lock properties that nothing imports", async () => {
    const built = await bundle("export {};", { assets: ["16/*_Break", "!*/Word_Break", "16.0.0/sc"] });
    expect(namesIn(built)).toEqual(
      ["Grapheme_Cluster_Break", "Indic_Conjunct_Break", "Line_Break", "Script", "Sentence_Break"].map(
        (name) => `16.0.0/${name}`,
      ),
    );
    expect(JSON.parse(built.files[manifestIn(built.files)["16.0.0"].Script]).property).toBe("Script");
    expect(readFiles(join(built.root, ".ucd"))["16.0.0/snapshot.json"]).toContain("Scripts.txt");
    expect(built.events.filter(({ type }) => type.startsWith("pipeline:")).map(({ type }) => type)).toEqual([
      "pipeline:start",
      "pipeline:end",
    ]);
  });

  test("a glob for all takes what the sources have, and the user's own properties", async () => {
    const root = tempProject({
      "ucd/16.0.0/LineBreak.txt": lineBreakWith("AL"),
      "ucd/15.1.0/LineBreak.txt": lineBreakWith("ID", "15.1.0"),
      "a.ucd-pipeline.ts": pipelineWith('"a"'),
    });
    const options = { sources: ["ucd"], assets: "**" };
    expect(namesIn(await bundle("export {};", { ...options, versions: ["15.1", "16"] }, { root }))).toEqual([
      "15.1.0/Line_Break",
      "16.0.0/Line_Break",
      "16.0.0/Mine",
    ]);
    expect(namesIn(await bundle(importing({ a: "15.1/lb" }), options, { root }))).toEqual(["15.1.0/Line_Break"]);
  });

  test("16.0.0/* is the 118 embedded properties, and needs no download", async () => {
    expect(namesIn(await bundle("export {};", { assets: ["16.0.0/*"] }))).toHaveLength(118);
  });

  test.each([
    ["16.0.0/Nope*", "It matches no property of Unicode 16.0.0."],
    ["16.0.0/Line_Brake", 'Did you mean "Line_Break"?'],
    ["*/Script", 'List them in the option "versions".'],
    ["Script", "It needs a version and a property"],
  ])("the glob %s is an error", async (glob, message) => {
    const error = await bundle("export {};", { assets: [glob] }).catch((thrown) => thrown);
    expect(error.message).toContain(message);
    expect(error.message).toContain(`in the glob "${glob}" of the option "assets"`);
  });
});

describe("the line at the end of a build", () => {
  const linesOf = (output) => output.split("\n").filter((line) => line.includes("from the cache"));

  test("counts modules, bytes and cache hits, and follows Vite's logLevel", () => {
    const root = copyFixture("example");
    const [line, ...more] = linesOf(runNode(root, VITE, "build"));
    const pattern =
      /^\[vite-plugin-ucd\] 2 modules \(2 from the cache\): (.+) kB of code before minifying, (.+) kB of JSON$/;
    const [, code, json] = pattern.exec(line).map(Number);
    const sizeOf = (path) => statSync(join(root, "dist", path)).size / 1000;
    const paths = Object.values(manifestIn(readFiles(join(root, "dist")))["16.0.0"]);
    expect(more).toEqual([]);
    expect(json).toBeCloseTo(sizeOf(paths[0]) + sizeOf(paths[1]), 0);
    expect(runNode(root, VITE, "build", "--logLevel", "warn", "--minify", "false")).toBe("");
    expect(Math.abs(code - sizeOf("main.js"))).toBeLessThan(1);

    writeFiles(root, {
      "main.js": `${readFileSync(join(root, "main.js"))}
        import { split } from "virtual:ucd/16/text/lines";
        import { width } from "virtual:ucd/16/text/width";
        import outputs from "virtual:ucd/16/routes/Dash";
        console.log(split, width, outputs);`,
    });
    expect(linesOf(runNode(root, VITE, "build"))).toEqual([expect.stringContaining("5 modules (4 from the cache)")]);
  });

  test.each([
    ['import { get } from "virtual:ucd/16/Name"; console.log(get(65));', "1 module"],
    ['import { digit } from "./tags.js"; console.log(digit);', "1 module"],
    ['import { digit, greek } from "./tags.js"; console.log(digit, greek());', "2 modules"],
    ['import { other } from "./tags.js"; console.log(other);', undefined],
  ])("counts only what is in the bundle: %s", async (code, count) => {
    const root = tempProject({
      "index.html": page(),
      "main.js": code,
      "tags.js": `import { regex } from "virtual:ucd/16"; export { get } from "virtual:ucd/16/Age";
        export const digit = regex\`\\p{lb=NU}/\`, greek = () => regex("s")\`\\p{sc=Greek}.\`, other = Math.random();`,
    });
    const { logs } = await viteBuild(root, { assets: false }, { build: { target: "es2015" } });
    expect(/\d+ modules?/.exec(linesOf(logs.info.join("\n")))?.[0]).toBe(count);
  });

  test("shows in Rolldown's CLI, and not for a build that imports nothing", () => {
    const root = copyFixture("example");
    expect(linesOf(runNode(root, ROLLDOWN, "-c"))).toHaveLength(1);
    expect(runNode(root, "dist/main.js")).toMatch(/^AL ID true/);
    writeFiles(root, { "main.js": "console.log(1);" });
    expect(linesOf(runNode(root, ROLLDOWN, "-c"))).toEqual([]);
  });
});

test.each([
  ["Line_Break", {}, "16.0.0/Line_Break"],
  ["Script/Greek", { versions: ["15.1"] }, "15.1.0/Script/Greek"],
  ["Block/17.0.0?url", {}, "17.0.0/Block?url"],
])("for virtual:ucd/%s, which lacks its version, the error shows the whole id", async (id, options, whole) => {
  await expect(bundle(importing({ id }), options)).rejects.toThrow(`Did you mean "virtual:ucd/${whole}"?`);
});
