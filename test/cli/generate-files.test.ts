// The files that `generate` writes: their form, their header, and how they take the place of old ones.
import { execFileSync, spawnSync } from "node:child_process";
import { chmodSync, readdirSync, statSync, symlinkSync } from "node:fs";
import { createRequire } from "node:module";
import { join } from "node:path";
import js from "@eslint/js";
import { parse } from "acorn";
import { ESLint } from "eslint";
import { describe, expect, test } from "vitest";
import { CHECKOUT, runNode, tempProject } from "../helpers/build.ts";
import { readFiles, tempDir, writeFiles } from "../helpers/files.ts";
import { exactly, tsc } from "../helpers/types.ts";
import { BIN, cli, complaint, configWith, output } from "./support.ts";

const ONE = { "entry.js": "export default [1];" };
const written = (root) => readFiles(join(root, "out"));
const required = (root, path) => createRequire(join(root, "a.js"))(`./${path}`);

describe("the form", () => {
  test("a .js file in a package that isn't of ES modules gets a warning, unless --format says what it is", async () => {
    const root = tempDir({ "package.json": '{ "type": "commonjs" }' });
    const line = "generate 16/ea --out out/t.js --offline";
    expect(await cli(root, line)).toMatchObject({ code: 0, stderr: expect.stringContaining('lacks "type": "module"') });
    await output(root, `${line} --format esm --check`);
    await output(root, `${line} --format cjs`);
    expect(required(root, "out/t.js").get(0x6f22)).toBe("W");
  });

  test("--exports default makes a function the whole module, with its types", async () => {
    const root = tempDir({
      "entry.ts": `import { has } from "virtual:ucd/16/AHex";
        export interface Options { at: number }
        export default (text: string, { at }: Options) => has(text.codePointAt(at));`,
    });
    await output(root, "generate entry.ts --out out/t.cjs --exports default --offline");
    expect(required(root, "out/t.cjs")("xa", { at: 1 })).toBe(true);
    const check = `import t = require("./t.cjs");\n${exactly([["typeof t", "(text: string, options: t.Options) => boolean"]])}`;
    expect(tsc(join(root, "out"), { module: "nodenext", verbatimModuleSyntax: false }, { "check.cts": check })).toBe(
      "",
    );
  });

  test("--exports default makes any value the whole JSON, which is known again, unlike the same by hand", async () => {
    const root = tempDir();
    const line = "generate entry.js --out t.json --exports default --offline";
    for (const value of [Array.from({ length: 99 }, (_, at) => [at]), "text", { b: 1, a: [2] }, []]) {
      writeFiles(root, { "entry.js": `export default ${JSON.stringify(value)};` });
      await output(root, line);
      expect(JSON.parse(readFiles(root)["t.json"])).toEqual(value);
    }
    for (const text of ['"text"\n', "[1]\n", "[\n  1\n]\n"]) {
      writeFiles(root, { "t.json": text });
      expect(await complaint(root, line)).toContain("t.json was not written by");
    }
  });

  test("--target es5 gives ES5 with the same values, in CommonJS and in JSON", async () => {
    const root = tempDir({
      "entry.js": `export const keys = { ["__proto__"]: 1, class: 2 };
        export const bare = Object.assign(Object.create(null), { a: [1] });
        export const upper = /^\\p{Lu}$/u;`,
    });
    await output(root, "generate entry.js --out out/t.cjs --literal --target es5 --no-dts --offline");
    await output(root, "generate entry.js --out out/t.json --target es5 --offline");
    parse(written(root)["t.cjs"], { ecmaVersion: 5 });
    const { keys, bare, upper } = required(root, "out/t.cjs");
    expect([JSON.stringify([keys, bare]), bare.constructor]).toEqual([
      '[{"__proto__":1,"class":2},{"a":[1]}]',
      undefined,
    ]);
    // U+1C89 came with Unicode 16.0, and U+A7CE with 17.0.
    expect(["𐐀", "\u1c89", "\ua7ce"].map((text) => upper.test(text))).toEqual([true, true, false]);
    expect(written(root)["t.cjs"]).toContain("from Unicode 16.0.0");
    expect(required(root, "out/t.json").upper).toEqual({ source: upper.source, flags: "" });
  });

  test("--target es5 warns of a pattern's source, which it can't tell from other strings", async () => {
    const root = tempDir({ "entry.js": "export const a = /\\u{1f600}/u.source;" });
    const { code, stderr } = await cli(root, "generate entry.js --out t.json --target es5");
    expect([code, stderr]).toEqual([0, expect.stringContaining("Export the RegExp, not its source")]);
  });

  test("--no-dts leaves a project's own declarations alone, and Deno is told only of ours", async () => {
    const root = tempDir({ "out/t.d.mts": "export default 1;" });
    const line = "generate 16/AHex --out out/t.mjs --offline";
    expect(await complaint(root, line)).toContain("--no-dts to keep it");
    expect(await output(root, `${line} --no-dts`)).toBe("Wrote out/t.mjs\n");
    await output(root, "generate --no-dts 16/AHex --out out/t.mjs --offline --check");
    expect(written(root)).toEqual({
      "t.d.mts": "export default 1;",
      "t.mjs": expect.not.stringContaining("self-types"),
    });
    await output(root, `${line} --force`);
    expect(written(root)["t.mjs"]).toContain('\n// @ts-self-types="./t.d.mts"\n');
    expect(written(root)["t.d.mts"]).toContain("declare const has");
  });

  test("ESLint's recommended config has no warning, and nothing to fix, whether or not a rule objects", async () => {
    const root = tempProject({ ...ONE, "odd.js": "export const a = /\\0\\x01\\a/;" });
    const lines = [
      "entry.js --out out/a.js --no-dts",
      "odd.js --out out/b.js --literal --format cjs --no-dts",
      "16/lb --out out/c.cjs",
    ];
    for (const line of lines) await output(root, `generate ${line} --offline`);
    const eslint = new ESLint({
      cwd: root,
      overrideConfigFile: true,
      overrideConfig: js.configs.recommended,
      fix: true,
    });
    const results = await eslint.lintFiles("out");
    expect(results.map((result) => [result.messages, result.output])).toEqual(lines.map(() => [[], undefined]));
  });
});

describe("the header's command", () => {
  test("is the same for every spelling of a request, from any folder", async () => {
    const top = tempProject({ "app/vite.config.js": configWith({}), "app/src/keep": "" });
    const root = join(top, "app");
    symlinkSync(root, join(top, "link"));
    await output(root, "generate 16/ea --out out/t.js --offline");
    expect(written(root)["t.js"]).toContain(" generate 16.0.0/East_Asian_Width --out out/t.js\n");
    const flags = "--format esm --exports named --mode production --config vite.config.js --force";
    await output(root, `generate virtual:ucd/16.0/eastasianwidth?values=short --out ./out/t.js ${flags} --check`);
    await output(top, "generate 16.0.0/East_Asian_Width --out link/out/t.js --root app --check");
    await output(join(root, "src"), "generate 16/ea --out ../out/t.js --check");
    expect(await complaint(join(root, "src"), "generate 16/ea --out u.js --check")).toContain("--out src/u.js` in ...");
  });

  test.each(["généré/u v.cjs", "$HOME/it's `a`!.cjs", "-a/*.cjs"])("run by a shell, writes %s again", async (out) => {
    const root = tempDir(ONE);
    const flags = ["--literal", "--exports", "default", "--target", "es5", "--no-dts"];
    await output(root, ["generate", "entry.js", "--out", `./${out}`, ...flags]);
    const [, words] = /again: npx vite-plugin-ucd (.*)/.exec(readFiles(root)[out]);
    const other = tempDir(ONE);
    execFileSync("sh", ["-c", `"$0" "$1" ${words}`, process.execPath, BIN], { cwd: other });
    expect(readFiles(other)).toEqual(readFiles(root));
  });
});

describe("replacing", () => {
  const LINE = "generate 16/AHex --out out/t.mjs --offline";

  /** A project with files that were made of another id. */
  async function outdated() {
    const root = tempDir(ONE);
    await output(root, LINE.replace("AHex", "Hex"));
    return { root, before: written(root) };
  }

  /** Runs the command with `step` in place of the file system's `name`, for a file whose text or name has `part`. */
  function interrupted(root, name, part, step) {
    writeFiles(root, {
      "hook.cjs": `const fs = require("node:fs"), real = fs.${name};
        fs.${name} = (path, other, ...rest) =>
          path.endsWith(".tmp") && String(other).includes("${part}") ? ${step} : real(path, other, ...rest);
        require("node:module").syncBuiltinESMExports();`,
    });
    return spawnSync(process.execPath, ["-r", "./hook.cjs", BIN, ...LINE.split(" ")], { cwd: root, encoding: "utf8" });
  }

  test("keeps a file's mode, and a link", async () => {
    const { root } = await outdated();
    chmodSync(join(root, "out/t.mjs"), 0o640);
    chmodSync(join(root, "out/t.d.mts"), 0o666);
    symlinkSync("out/t.mjs", join(root, "link.mjs"));
    await output(root, LINE);
    await output(root, "generate entry.js --out link.mjs --no-dts");
    expect(written(root)["t.mjs"]).toContain("--out link.mjs");
    expect(["t.mjs", "t.d.mts"].map((name) => statSync(join(root, "out", name)).mode & 0o777)).toEqual([0o640, 0o666]);
  });

  test("with no room for one file, leaves the pair as it was", async () => {
    const { root, before } = await outdated();
    writeFiles(root, { "entry.js": 'export default { a: "a".repeat(50_000) };' });
    const line = 'ulimit -f 20; trap "" XFSZ; exec "$0" "$1" generate entry.js --out out/t.mjs --literal';
    const { status, stderr } = spawnSync("sh", ["-c", line, process.execPath, BIN], { cwd: root, encoding: "utf8" });
    expect([status, stderr]).toEqual([1, expect.stringContaining("out/t.mjs can't be written: EFBIG")]);
    expect(written(root)).toEqual(before);
  });

  test("puts the first file back if the second can't be moved", async () => {
    const { root, before } = await outdated();
    const { stderr } = interrupted(root, "renameSync", "t.d.mts", 'real("absent", other)');
    expect(stderr).toContain("out/t.d.mts can't be written");
    expect(written(root)).toEqual(before);
  });

  test("when killed, leaves the pair as it was, and the next run clears up", async () => {
    const { root, before } = await outdated();
    expect(interrupted(root, "writeFileSync", "declare", 'process.kill(process.pid, "SIGKILL")').signal).toBe(
      "SIGKILL",
    );
    expect(written(root)).toMatchObject(before);
    expect(readdirSync(join(root, "out")).length).toBeGreaterThan(2);
    await output(root, LINE);
    expect(readdirSync(join(root, "out"))).toEqual(["t.d.mts", "t.mjs"]);
  });

  test("takes the files of release 0.1.0 without --force, and gives the same exports and values", async () => {
    const fixture = Object.entries(readFiles(join(CHECKOUT, "fixtures/generate-release")));
    const root = tempProject({
      ...Object.fromEntries(fixture.map(([path, text]) => [path.replace(/^out\/(.*)\.txt$/, "$1"), text])),
      "show.js": `import { createRequire } from "node:module";
        import * as t from "./t.js";
        const require = createRequire(import.meta.url);
        const all = [Object.keys(t), t.values, JSON.stringify(t.default), t.get(0xac01), require("./t.cjs"), require("./t.json")];
        console.dir(all, { depth: null, maxStringLength: null });`,
    });
    const before = runNode(root, "show.js");
    expect(await output(root, "generate 16/hst --out t.js")).toBe("Wrote t.js\nWrote t.d.ts\n");
    expect(await output(root, "generate tables.js --out t.cjs --literal")).toBe("Wrote t.cjs\nWrote t.d.cts\n");
    expect(await output(root, "generate tables.js --out t.json")).toBe("t.json is up to date\n");
    expect(runNode(root, "show.js")).toBe(before);
    writeFiles(root, ONE);
    expect(await output(root, "generate entry.js --out t.json")).toBe("Wrote t.json\n");
  });
});
