import { cpSync, existsSync, mkdirSync, readFileSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import { describe, expect, test } from "vitest";
import { CHECKOUT, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { cli, complaint, configWith, output, PACKAGE, pipelineOf, result } from "./support.ts";

const ENTRY = `import { regex } from "virtual:ucd/16";
export { get } from "virtual:ucd/16/ea";
/*! A notice
    of two lines */
export const hex = regex\`\\p{AHex}\`;
`;
const GENERATE = "generate entry.js --out out/table.mjs --offline";
const load = (root, path) =>
  import(`data:text/javascript,${encodeURIComponent(readFileSync(join(root, path), "utf8"))}`);
const written = (root) => readFiles(join(root, "out"));

test("writes one module that imports nothing, says how to make it again, and locks its files", async () => {
  const root = tempDir({ "entry.js": ENTRY });
  expect(await output(root, GENERATE)).toBe("Wrote out/table.mjs\nWrote out/table.d.mts\n");
  const { get, hex } = await load(root, "out/table.mjs");
  expect([get(0x6f22), hex]).toEqual(["W", /[0-9A-Fa-f]/u]);
  for (const text of Object.values(written(root))) {
    expect(text).toMatch(
      /^.*Unicode 16\.0\.0.*\n.*Unicode License.*\n.*: npx vite-plugin-ucd generate entry.js --out out\/table.mjs\n/,
    );
    expect(text).not.toMatch(/\bimport\b|\brequire\(|virtual:|entries/);
  }
  expect(readFiles(join(root, ".ucd"))["16.0.0/snapshot.json"]).toMatch(/EastAsianWidth.*PropList/s);
  expect(await output(root, GENERATE)).toBe("out/table.mjs is up to date\nout/table.d.mts is up to date\n");
});

test("gives the same bytes in any folder, from any folder, with any line ends and locale", async () => {
  const [one, other] = [tempDir({ "entry.js": ENTRY }), tempDir({ "a b/entry.js": ENTRY.replaceAll("\n", "\r\n") })];
  await output(one, GENERATE);
  const line = ["generate", join(other, "a b/entry.js"), "--root", "a b", "--out", "./a b/out/table.mjs", "--offline"];
  await cli(other, line, { env: { LC_ALL: "sv_SE.UTF-8", TZ: "Asia/Tokyo", NODE_ENV: "development" } });
  expect(written(join(other, "a b"))).toEqual(written(one));
});

test("uses the config, the pipelines and the lock as a build does", async () => {
  const root = tempProject({
    "rolldown.config.js": configWith({ sources: ["up"], lockfile: "frozen" }),
    "up/Mine.txt": "0041;one\n",
    "a.ucd-pipeline.ts": pipelineOf("mine", "Mine"),
  });
  const line = "generate virtual:ucd/16/Mine --out out/mine.js --offline";
  expect(await complaint(root, line)).toContain("the lockfile is frozen");
  await output(root, "lock update 16/Mine");
  await output(root, line);
  expect((await load(root, "out/mine.js")).default.get(0x41)).toBe("one");
  expect(written(root)["mine.d.ts"]).toContain('type Value = "one";');
});

test("--check fails on a missing or changed file, but not on other line ends, and writes nothing", async () => {
  const root = tempDir({ "entry.js": ENTRY });
  const check = `${GENERATE} --check`;
  expect(await complaint(root, check)).toContain("out/table.mjs is missing");
  expect(["out", ".ucd"].filter((name) => existsSync(join(root, name)))).toEqual([]);
  await output(root, GENERATE);
  const { "table.mjs": code, "table.d.mts": types } = written(root);
  writeFiles(root, { "out/table.mjs": code.replaceAll("\n", "\r\n"), "out/table.d.mts": `${types}// edited\n` });
  const before = written(root);
  const { code: exit, stdout, stderr } = await cli(root, `${check} --json`);
  expect([exit, JSON.parse(stdout).files.map(({ changed }) => changed)]).toEqual([1, [false, true]]);
  expect(stderr).toContain(
    "table.d.mts is out of date. Run `npx vite-plugin-ucd generate entry.js --out out/table.mjs`",
  );
  expect(written(root)).toEqual(before);
  await output(root, GENERATE);
  expect((await result(root, check)).versions).toEqual(["16.0.0"]);
});

test("shows Rolldown's warnings, and lets a clash pass that costs no export", async () => {
  const root = tempDir({
    "both.js": 'export * from "virtual:ucd/16/ea"; export * from "virtual:ucd/16/AHex";',
    "entry.js": 'export { has } from "./both.js"; export const here = () => import.meta.url;',
  });
  const { code, stderr } = await cli(root, "generate entry.js --out t.cjs --no-dts --offline");
  expect([code, stderr]).toEqual([0, expect.stringMatching(/`import\.meta` may not be a valid syntax/)]);
});

describe("--literal", () => {
  const VALUES = `({
    list: [1, -0, NaN, -Infinity, 2n, null, undefined, "\\ud800\\u2028é", [], {}],
    holes: [, 1, , ],
    long: Array.from({ length: 300 }, (_, at) => [at, { at }]),
    bytes: Uint8Array.of(1, 2),
    big: BigInt64Array.of(-1n),
    map: new Map([[1, new Set(["a"])]]),
    regex: new RegExp("/\\ud800\\n\\\\\\\\é\\\\é", "gi"),
    keys: { ["__proto__"]: 1, "a-b": 2 },
    bare: Object.assign(Object.create(null), { a: 1 }),
  })`;

  test.each(["mjs", "cjs"])("writes every kind of value to a .%s file, under any name", async (extension) => {
    const root = tempDir({
      "entry.js": `const all = ${VALUES}; export { all as Map, all as class, all as "a b", all as __proto__ }; export default all;`,
    });
    await output(root, `generate entry.js --out out/t.${extension} --literal --offline`);
    const path = join(root, `out/t.${extension}`);
    const exported = extension === "cjs" ? createRequire(path)(path) : await load(root, "out/t.mjs");
    const { regex, ...rest } = new Function(`return ${VALUES}`)();
    for (const name of ["Map", "class", "a b", "default", "__proto__"]) {
      expect([Object.hasOwn(exported, name), Object.keys(exported[name].holes)]).toEqual([true, ["1"]]);
      expect(exported[name]).toEqual({ ...rest, regex: expect.any(RegExp) });
      expect([regex, exported[name].regex].map((each) => "/\ud800\n\\Éé".search(each))).toEqual([0, 0]);
      expect([Object.keys(exported[name].keys), exported[name].bare.constructor]).toEqual([
        ["__proto__", "a-b"],
        undefined,
      ]);
    }
    expect(readFileSync(path, "utf8")).toMatch(/^(?:[ -~]{0,120}\n)+$/);
  });

  test("runs the entry in its own place, with Node's modules and CommonJS packages", async () => {
    const root = tempDir({
      "node_modules/old/index.js": 'module.exports = require("node:fs").readFileSync(`${__dirname}/own.txt`, "utf8");',
      "node_modules/old/own.txt": "old",
      "lib/near.txt": "near",
      "lib/helper.cjs":
        'exports.both = [require("old"), require("node:fs").readFileSync(__dirname + "/near.txt", "utf8")];',
      "lib/read.ts":
        'import fs from "node:fs"; export const near = fs.readFileSync(new URL("near.txt", import.meta.url), "utf8");',
      "entry.js": `export * from "./lib/read.ts"; export { default as old } from "old";
        export { both } from "./lib/helper.cjs";
        export const first = (await import("virtual:ucd/16/Script/Greek")).ranges[0];
        export const others = [Int8Array.of(1), new Set([2]), new Map([[3, 4]]), /a/g, { none: undefined }];`,
    });
    await output(root, "generate entry.js --out out/t.json --offline");
    expect(Object.keys(written(root))).toEqual(["t.json"]);
    expect(JSON.parse(written(root)["t.json"])).toEqual({
      near: "near",
      old: "old",
      both: ["old", "near"],
      first: [0x370, 0x373],
      others: [[1], [2], [[3, 4]], { source: "a", flags: "g" }, {}],
    });
  });
});

describe("an error leaves the old files whole:", () => {
  const OLD = "// Generated by vite-plugin-ucd from Unicode 15.1.0. Do not edit.\nexport const old = 1;\n";
  const FILES = { "t.js": OLD, "t.d.ts": OLD, "t.json": '{\n"old":1\n}\n' };

  async function refusal(entry, line, { code = 1, files = {} } = {}) {
    const inOut = Object.entries({ ...FILES, ...files }).map(([name, text]) => [`out/${name}`, text]);
    const root = tempDir({ "entry.js": entry, ...Object.fromEntries(inOut) });
    const before = written(root);
    const message = await complaint(root, `generate ${line} --offline`, code);
    expect(written(root)).toEqual(before);
    expect(message).not.toMatch(/^\s+at .*\(/m);
    return message;
  }

  test.each([
    ["none.js --out out/t.js", "The entry none.js doesn't exist"],
    ["out --out out/t.js", "The entry out is no file"],
    ["entry.js", "Name the file to write with --out"],
    ["entry.js --out out/t.cts", "--out must end in .js, .mjs, .cjs, .ts, .mts or .json"],
    ["entry.js --out out/t.d.ts", "a declaration file"],
    ["entry.js --out out/t.mjs --format cjs", "A .mjs file can't have --format cjs"],
    ["entry.js --out out/t.js --format umd", '--format takes esm or cjs, not "umd"'],
    ["entry.js --out out/t.js --target es5", "--target es5 needs --literal"],
    ["out/t.js --out out/t.js", "which is the entry"],
  ])("%s", async (line, message) => {
    expect(await refusal("", line, { code: 2 })).toContain(message);
  });

  test.each([
    ['export const a = 1;\nthrow new Error("no");', "t.js", "The entry entry.js threw: no\n  at entry.js:2:7"],
    ['export const a = 1;\nthrow new Error("no");', "t.js --literal", "threw: no\n  at entry.js:2:7"],
    ["export const a = 1; process.exit(0);", "t.json --check", "ended the process"],
    ["export const a = await new Promise(() => {});", "t.json", "waits for something that never comes"],
    ["export const = 1;", "t.js", "entry.js:1:14"],
    ["const a = 1;", "t.js", "exports nothing"],
    ['export * from "virtual:ucd/16/Line_Brake";', "t.js", 'Did you mean "Line_Break"?\n  imported by entry.js'],
    ['import { regex } from "virtual:ucd/16"; export default regex`\\p{Nope}`;', "t.js", "at entry.js:1:62"],
    ['export { default } from "virtual:ucd/16/lb?url";', "t.js", "is the URL of an asset"],
    ['export * from "node:fs";', "t.js", 'entry.js imports "node:fs"'],
    ['export default require("absent");', "t.js", 'entry.js imports "absent"'],
    ['export * from "https://127.0.0.1/a.js";', "t.js", "a generated module imports nothing"],
    ['export { has } from "virtual:ucd/16/AHex";', "t.js --literal", "The export has is a function"],
    ["export const a = [{ b: new Date() }];", "t.js --literal", "a[0].b is an instance of Date"],
    ["export const a = []; a.push(a);", "t.js --literal", "a[0] is a part of itself"],
    ["export const a = [NaN];", "t.json", "a[0] is NaN, which JSON can't hold"],
    [
      "export const a = Object.assign([1], { b: 2 });",
      "t.js --literal",
      "a is an instance of Array with the extra property b",
    ],
    ["export const a = Object.assign(/a/, { b: 2 });", "t.json", "RegExp with the extra property b"],
    ['export const a = Object.defineProperty({}, "b", {});', "t.json", "an object with the hidden property b"],
    ['export const a = { [Symbol("b")]: 1 };', "t.js --literal", "the hidden property Symbol(b)"],
    ["export const __esModule = 1;", "t.cjs --literal", "a name that CommonJS keeps"],
    [
      'export * from "virtual:ucd/16/text/lines"; export * from "virtual:ucd/16/text/graphemes";',
      "t.js",
      /drops count, next, .*split, .*16\/text\/lines" and "virtual:ucd\/16\/text\/graphemes"/,
    ],
    ['export * from "node:path"; export * from "node:url";', "t.json", "drops format, parse, resolve"],
    [
      'import * as g from "virtual:ucd/16/Script/Greek"; export const t = { greek: g.range };',
      "t.json",
      /`range` will always be undefined.* in 'virtual:ucd.*entry\.js:1:77/s,
    ],
    ["export default 1; export const a = 2;", "t.cjs --exports default", "no other, but entry.js has a, default"],
    ["export const a = 2;", "t.json --exports default", "no other, but entry.js has a"],
    [
      "export const a = [new Set()];",
      "t.js --literal --target es5",
      "a[0] is an instance of Set, which ES5 can't hold",
    ],
    ["export const a = 1n;", "t.js --literal --target es5", "the bigint 1n, which ES5 can't hold"],
    ["export const a = { b: /(?<=a)b/u };", "t.json --target es5", "a.b can't be written for ES5. It has a lookbehind"],
  ])("%j to %s", async (entry, out, message) => {
    expect(await refusal(entry, `entry.js --out out/${out}`)).toMatch(message);
  });

  test.each([
    ["t.js", "t.js", `export const mine = \`\n${OLD}\`;`],
    ["t.d.ts", "t.js", "export const mine: 1;"],
    ["t.json", "t.json", '{\n  "name": "mine",\n  "a": 2\n}\n'],
    ["t.json", "t.json", '{"a":{"greek":[1]}}'],
    ["t.js", "t.js", `// Unlike a file that says "${OLD.split("\n")[0]}", this is mine.\n`],
    ["t.js", "t.js", `// The file beside this one begins:\n${OLD}`],
    ["t.js", "t.js", `/*\n${OLD}*/\nexport const mine = 1;`],
  ])("a %s of the user's own", async (name, out, text) => {
    const line = `${out === "t.json" ? "entry.js" : "16/AHex"} --out out/${out}`;
    const message = await refusal("export const a = 1;", line, { files: { [name]: text } });
    expect(message).toContain(`out/${name} was not written by \`generate\``);
  });

  test("an id with no such version", async () => {
    expect(await refusal("", "latest/ea --out out/t.js")).toMatch(/"latest".*version/s);
  });

  test("`export *` from CommonJS, whose names an ES module would lose", async () => {
    const files = { "a.cjs": "module.exports = { a: 1 };" };
    const message = await refusal('export * from "./out/a.cjs"; export const b = 1;', "entry.js --out out/t.js", {
      files,
    });
    expect(message).toContain('"./out/a.cjs", which is CommonJS');
  });

  test("an unwritable output", async () => {
    const entry = "export const a = 1;";
    expect(await refusal(entry, "entry.js --out out/t.js/a.js")).toContain("out/t.js/a.js can't be written: ENOTDIR");
    const files = { "t.mjs": OLD, "t.d.mts/kept": "" };
    expect(await refusal(entry, "entry.js --out out/t.mjs", { files })).toContain("t.d.mts can't be written: EISDIR");
  });

  test("a missing Rolldown", async () => {
    const root = tempDir({ "out/t.js": OLD });
    const installed = join(root, "node_modules/vite-plugin-ucd");
    for (const name of ["package.json", "dist"])
      cpSync(join(CHECKOUT, name), join(installed, name), { recursive: true });
    for (const name of Object.keys(PACKAGE.dependencies)) {
      mkdirSync(join(root, "node_modules", name, ".."), { recursive: true });
      symlinkSync(join(CHECKOUT, "node_modules", name), join(root, "node_modules", name));
    }
    const line = ["generate", "16/lb", "--out", "out/t.js", "--offline"];
    const { code, stderr } = await cli(root, line, { bin: join(installed, "dist/cli.js"), env: { NODE_PATH: "" } });
    expect([code, stderr]).toEqual([1, expect.stringContaining("Run `npm install --save-dev rolldown`")]);
    expect(written(root)).toEqual({ "t.js": OLD });
  });

  test("but with none, they are replaced", async () => {
    const root = tempDir({ ...FILES, "t.js": `/* A licence */\n${OLD}`, "entry.js": "export const a = 1;" });
    await output(root, "generate entry.js --out t.js --offline");
    await output(root, "generate entry.js --out t.json --offline");
    expect([{ ...(await load(root, "t.js")) }, JSON.parse(readFiles(root)["t.json"])]).toEqual([{ a: 1 }, { a: 1 }]);
  });
});
