import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import { join } from "node:path";
import { build } from "vite";
import { describe, expect, onTestFinished, test } from "vitest";
import { lineBreakWith } from "../../plugin/support.ts";
import { bundle, copyFixture, tempProject } from "../../helpers/build.ts";
import { readFiles, tempDir } from "../../helpers/files.ts";
import { configFor, edit, eventually, viteBuild, viteDev } from "../../helpers/vite.ts";

/** Source text in which ' stands for a backtick, and #{ for the start of an interpolation. */
const source = (parts) => parts.raw[0].replaceAll("'", "`").replaceAll("#{", "${");
const IMPORT = 'import { regex } from "virtual:ucd/16.0.0";\n';
const HEX = /[0-9A-Fa-f]/u;

test("a tag becomes a literal, and its files are locked", async () => {
  const { files, exports, root } = await bundle(IMPORT + source`export const hex = regex("gi")'\p{AHex}+';`);
  expect(exports.hex).toEqual(/[0-9A-Fa-f]+/giu);
  expect(files["entry.mjs"].replace(/^\/\/.*\n/gm, "")).toBe("const hex = /[0-9A-Fa-f]+/giu;\nexport { hex };\n");
  expect(Object.keys(files).filter((name) => name.startsWith("assets"))).toEqual([]);
  const behind = ["CaseFolding.txt", "PropList.txt", "PropertyAliases.txt"];
  for (const snapshot of [files["ucd/16.0.0/snapshot.json"], readFiles(join(root, ".ucd"))["16.0.0/snapshot.json"]]) {
    expect(Object.keys(JSON.parse(snapshot).files)).toEqual(expect.arrayContaining(behind));
  }
});

test("a module that the bundle drops leaves no files in its snapshot", async () => {
  const root = tempDir({ "unused.js": IMPORT + source`export const unused = regex'\p{L}';` });
  const { files } = await bundle('import "./unused.js"; export default 1;', {}, { root });
  expect(Object.keys(files)).toEqual(["entry.mjs"]);
});

test("the tag works under any name, and other things named regex are left alone", async () => {
  const { exports } = await bundle(source`
    import { regex as re, /* , */ version, "regex" as quoted } from "virtual:ucd/16";
    import { version as again, regex } from "virtual:ucd/16.0";
    import * as ucd from "virtual:ucd/16.0.0";
    import { regex as digit } from "virtual:ucd/16.0.0/gc/Nd";
    const { version: taken } = ucd;
    export const tags = [re'\p{AHex}', quoted('')'\p{AHex}', ucd.regex'\p{AHex}', ucd["regex"]()'\p{AHex}', (regex)'\p{AHex}'];
    export const versions = [version, again, ucd.version, taken];
    const own = (parts) => parts[0];
    export const others = [
      ((regex) => regex'a')(own),
      (() => { { var regex = own; } return regex'b'; })(),
      (({ ucd }) => ucd.regex'c')({ ucd: { regex: own } }),
      (() => { try { throw own; } catch (re) { return re'd'; } })(),
      "regex'e'", // regex'\p{nothing}'
      digit.test("1"),
    ];
    export { own as regex };
  `);
  expect(exports.tags).toEqual(Array(5).fill(HEX));
  expect(exports.versions).toEqual(Array(4).fill("16.0.0"));
  expect(exports.others).toEqual(["a", "b", "c", "d", "regex`e`", true]);
});

test("a literal fits wherever a tag stood", async () => {
  const { exports } = await bundle(source`export const seen = []
    import { regex } from "virtual:ucd/16.0.0"
    [1].forEach((one) => seen.push(one))
    regex'a'.test("a") && seen.push(2)
    if (seen.length === 0) regex'a'.test("a") && seen.push("never")
    seen.push(1/regex'b', regex'c'instanceof RegExp, '#{regex'd/'}', (() => regex'')().source)
  `);
  expect(exports.seen).toEqual([1, 2, NaN, true, "/d\\//u", "(?:)"]);
});

test("TypeScript and JSX are read where the host compiles them later", async () => {
  const root = tempDir({
    "tsconfig.json": '{ "compilerOptions": { "jsx": "react", "jsxFactory": "h" } }',
    "typed.ts":
      IMPORT +
      source`import type { regex as Tag } from "virtual:ucd/16.0.0";
      type Use = (regex: typeof regex) => typeof Tag;
      class Holder { text; constructor(private regex: any) { this.text = regex'a'; } }
      namespace Inner { export const regex = String.raw; export const text = regex'b'; }
      export const typed = [<RegExp>regex!("u" as const)'\p{AHex}' satisfies RegExp, new Holder(String.raw).text, Inner.text];`,
    "view.tsx":
      IMPORT +
      source`const h = (_: string, props: object) => props; export const view = <i regex={regex'\p{AHex}'}>regex'(' </i>;`,
  });
  const { exports } = await bundle('export * from "./typed.ts"; export * from "./view.tsx";', {}, { root });
  expect({ ...exports }).toEqual({ typed: [HEX, "a", "b"], view: { regex: HEX } });
});

test("a dependency's tags are compiled", async () => {
  const root = tempDir({ "node_modules/hex/index.js": IMPORT + source`export default regex'\p{AHex}';` });
  expect((await bundle('export { default } from "hex";', {}, { root })).exports.default).toEqual(HEX);
});

test("a project's own properties work", async () => {
  const root = copyFixture("terminal-width");
  const { exports } = await bundle(
    IMPORT + source`export default regex("g")'[\p{columns=2}--\p{sc=Han}]';`,
    {},
    { root },
  );
  expect("a中あ😀".match(exports.default)).toEqual(["あ", "😀"]);

  const own = (property, entries) => ({ version: "16.0.0", property, file: "", entries });
  const outputs = [
    own("Greek", [{ codePoint: "0067", value: "Y" }]),
    own("Digraph", [
      { codePoint: "0063", value: "Y" },
      { sequence: ["0063", "0068"], value: "Y" },
    ]),
  ];
  const route = {
    id: "own",
    filter: ({ file }) => file.name === "Jamo.txt",
    async *parser() {},
    resolver: () => outputs,
  };
  const built = await bundle(IMPORT + source`export default regex'\p{Greek}\p{Digraph}';`, { routes: [route] });
  expect(built.exports.default).toEqual(/[g](?:ch|[c])/u);
});

test("the source map leads back to the tag, and to what follows it", async () => {
  const lines = [IMPORT.trim(), source`export const found = [regex'\p{L}`, source`\p{N}', Math.random()];`];
  const { files } = await bundle(lines.join("\n"), {}, { output: { sourcemap: true, minify: true } });
  const map = new SourceMap(JSON.parse(files["entry.mjs.map"]));
  const origin = (text) => map.findEntry(0, files["entry.mjs"].indexOf(text));
  expect(origin("/[")).toMatchObject({ originalLine: 1, originalColumn: lines[1].indexOf("regex") });
  expect(origin("Math")).toMatchObject({ originalLine: 2, originalColumn: lines[2].indexOf("Math") });
});

describe("a build fails at the place of", () => {
  const NAMESPACE = 'import * as ucd from "virtual:ucd/16";\n';
  // § marks the place.
  test.each([
    [IMPORT + source`"😀é", regex'a§\p{Scrpt=Latn}'`, 'has no property "Scrpt". Did you mean "Script"?'],
    [IMPORT + "regex`\\p{L}\n\\p{N}§)`", "Invalid pattern: unmatched ')'"],
    [IMPORT + source`regex'a#{§b}'`, "its pattern can't have a ${…}"],
    [IMPORT + source`regex(§"gx")'a'`, `Invalid flags "gx": invalid flag 'x'`],
    [IMPORT + source`regex(§"uv")'a'`, "give u or v, not both"],
    [IMPORT + source`regex(§flags)'a'`, "must be one string literal"],
    [IMPORT + source`regex("g", §"i")'a'`, "must be one string literal"],
    [IMPORT + 'const global = §regex("g");', "is no value"],
    [IMPORT + "use({ §regex });", "is no value"],
    [IMPORT + "export { §regex };", "can't be exported"],
    [IMPORT + "export default §regex;", "can't be exported"],
    ['export { §regex as re } from "virtual:ucd/16";', "can't be exported"],
    ['§export * from "virtual:ucd/16";', "write export { version }"],
    [NAMESPACE + "use(§ucd.regex);", "is no value"],
    [NAMESPACE + "const §{ regex } = ucd;", "is no value"],
    [NAMESPACE + "§ucd[name];", "can only be used as ucd.regex and ucd.version"],
    [NAMESPACE + "use(§ucd);", "can only be used as"],
    ['const { §regex } = await import("virtual:ucd/16");', "can't come from import()"],
    ['import("virtual:ucd/16").then(({ §regex }) => {});', "can't come from import()"],
    [source`const ucd = await import("virtual:ucd/16"); ucd.§regex("g")'a';`, "can't come from import()"],
    ['import("virtual:ucd/16").then((ucd) => { use(ucd.§regex); });', "can't come from import()"],
    [
      'async () => { const ucd = await import("virtual:ucd/16"); const { §regex } = ucd; };',
      "can't come from import()",
    ],
    ['const { §regex } = require("virtual:ucd/16");', "or require()"],
    [source`import { regex } from §"virtual:ucd/latest"; regex'a';`, '"latest" is not a Unicode version'],
  ])("%s", async (marked, message) => {
    const before = marked.slice(0, marked.indexOf("§")).split("\n");
    const { errors } = await bundle(marked.replace("§", "")).catch((error) => error);
    expect(errors[0].message).toContain(message);
    expect(errors[0].loc).toMatchObject({ line: before.length, column: before.at(-1).length });
  });
});

test("the version can still come from import()", async () => {
  const { exports } = await bundle(`const ucd = await import("virtual:ucd/16");
    export const { version } = ucd;
    export const hex = await import("virtual:ucd/16/AHex").then((ucd) => ucd.regex);`);
  expect([exports.version, exports.hex.test("f")]).toEqual(["16.0.0", true]);
});

describe("in Vite", () => {
  const library = (entry) => ({
    plugins: [framework],
    build: { lib: { entry, formats: ["es"], fileName: "main" }, minify: false },
  });
  const WATCHED = {
    "main.js": IMPORT + source`export const value = regex'\p{lb=AL}'.source;`,
    "data/LineBreak.txt": lineBreakWith("AL"),
  };
  /** Does to a component what frameworks do: takes out its script, and for Vue in dev lists the imports. */
  const framework = {
    name: "framework",
    transform: (code, id) =>
      id.endsWith(".component")
        ? `${/<script>(.*)<\/script>/s.exec(code)[1].trim()}\nconst __returned__ = { get regex() { return regex } };`
        : undefined,
  };
  const component = (pattern) =>
    `<p>\n  regex\`(\`\n</p>\n<script>\n${IMPORT}export default regex\`${pattern}\`;\n</script>`;
  const typed = (pattern) =>
    `${IMPORT}interface Gone {\n  regex: 1;\n}\nregex\`a\`;\n\nconst typed: RegExp =   regex\`${pattern}\`;\nexport default typed;`;

  test.each([
    ["main.ts", typed, { line: 7, column: 31 }],
    ["main.component", component, { line: 6, column: 22 }],
  ])("%s is compiled, and its errors have the file's own positions", async (name, text, position) => {
    const root = tempProject({ [name]: text("\\p{AHex}"), [`bad-${name}`]: text("a\\p{Nope}") });
    const { run, server } = await viteDev(root, {}, library(name));
    expect((await run(`/${name}`)).default).toEqual(HEX);
    expect(readFileSync(join(root, ".ucd/16.0.0/snapshot.json"), "utf8")).toContain("PropList.txt");
    expect((await (await viteBuild(root, {}, library(name))).load("main.js")).default).toEqual(HEX);

    const expected = {
      loc: { file: join(root, `bad-${name}`), ...position },
      frame: expect.stringContaining("a\\p{Nope}"),
    };
    await expect(server.environments.ssr.transformRequest(`/bad-${name}`)).rejects.toMatchObject(expected);
    await expect(viteBuild(root, {}, library(`bad-${name}`))).rejects.toMatchObject({ errors: [expected] });
  });

  test("a template that its compiler has made a call is compiled too", async () => {
    const code = source`export default [regex'</script>\p{Zl}', regex("g")'</script>'];`;
    const root = tempProject({ "main.ts": IMPORT + code, "bad.ts": IMPORT + source`regex'</script>#{1}';` });
    const { load, files } = await viteBuild(root, {}, library("main.ts"));
    expect((await load("main.js")).default).toEqual([/<\/script>[\u2028]/u, /<\/script>/gu]);
    expect(files["main.js"]).not.toMatch(/template/i);
    await expect(viteBuild(root, {}, library("bad.ts"))).rejects.toThrow("can't have a ${…}");
  });

  test("a tag in a Vue template is compiled, in the forms that Vue gives it", async () => {
    const { exports } = await bundle(
      IMPORT + source`export default ((_unref, $setup) => [_unref(regex)'\p{AHex}', $setup.regex("")'\p{AHex}'])();`,
    );
    expect(exports.default).toEqual([HEX, HEX]);
  });

  test("a dev server compiles a module again when its data changes, breaks or is mended", async () => {
    const root = tempProject(WATCHED);
    const { run, text } = await viteDev(root, { sources: ["data"] });
    expect(await text("/main.js")).toContain("/[A-Z]/u");
    expect((await run("/main.js")).value).toBe("[A-Z]");
    await edit(root, { "data/LineBreak.txt": "broken" });
    await eventually(() => expect(run("/main.js")).rejects.toThrow("LineBreak.txt"));
    await edit(root, { "data/LineBreak.txt": lineBreakWith("NU") });
    await eventually(async () => expect((await run("/main.js")).value).toBe("[]"));
    expect(await text("/main.js")).toContain("/[]/u");
  });

  test("so does a watcher", async () => {
    const root = tempProject(WATCHED);
    const watcher = await build(
      configFor(root, { sources: ["data"] }, { build: { watch: {}, ssr: "main.js" } }).config,
    );
    onTestFinished(() => watcher.close());
    const isIdle = new Promise((resolve) => watcher.on("event", ({ code }) => code === "END" && resolve()));
    const output = () => readFileSync(join(root, "dist/main.js"), "utf8");
    await isIdle;
    expect(output()).toContain("/[A-Z]/u");
    await edit(root, { "data/LineBreak.txt": lineBreakWith("NU") });
    await eventually(() => expect(output()).toContain("/[]/u"));
  });
});
