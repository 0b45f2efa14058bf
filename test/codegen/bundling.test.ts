import { runInNewContext } from "node:vm";
import { build as rolldown } from "rolldown";
import { build as vite } from "vite";
import { expect, test } from "vitest";
import { propertyModule, setModule } from "../../src/codegen/module.ts";
import { tempDir } from "../helpers/files.ts";
import { property, run, serving } from "./support.ts";

const many = (valueAt) => Array.from({ length: 600 }, (_, at) => [at * 2, at * 2, valueAt(at)]);
const sequences = [{ sequence: ["0041", "0042"], value: "Y" }];
const meta = { source: "import.meta.env" };
const SAMPLES = [
  ["binary", property([[1, 2, "Y"]], "N", { meta })],
  ["binary", property([[1, 2, "N"]], "Y")],
  [
    "enumerated",
    property(
      many((at) => `v${at}`),
      undefined,
      { sequences },
    ),
  ],
  ["enumerated", property([[1, 2, ["a"]]], ["b"])],
  [
    "enumerated",
    property(
      many((at) => [`v${at % 30}`, `w${at % 29}`]),
      ["none"],
    ),
  ],
  [
    "enumerated",
    property(
      many((at) => `v${at}`).map(([at, , value]) => [at * 16, at * 16 + 15, value]),
      "none",
    ),
  ],
  [
    "enumerated",
    property(
      many((at) => `v${at % 250}`),
      "none",
    ),
  ],
  ["integer", property([[1, 2, "3"]], "0")],
  ["rational", property([[1, 2, "1/2"]], "NaN")],
  ["point-map", property([[1, 2, ["0041"]]], "<none>")],
  ["string-map", property([[1, 2, []]], "<code point>")],
  [
    "text",
    property(
      many((at) => `text ${at}`),
      ["none"],
    ),
  ],
  [
    "name",
    property(
      many((at) => `SIGN ${at}`),
      "<none>",
    ),
  ],
  ["aliases", property([[1, 2, ["A;control"]]], "<none>")],
  ["strings", property([[1, 2, "Y"]], undefined, { sequences })],
  ["sequences", property([], undefined, { sequences })],
];

async function bundled(entry, module, output = {}) {
  const root = tempDir({ "entry.js": entry });
  const options = { cwd: root, input: "entry.js", plugins: [serving(module)], write: false };
  return (await rolldown({ ...options, output: { minify: true, ...output } })).output[0].code;
}

test.each(SAMPLES)("an unused import of kind %s adds no bytes", async (kind, json) => {
  const entry = 'import table, { get } from "table"; console.log(1);';
  expect((await bundled(entry, propertyModule(json, kind))).trim()).toBe("console.log(1);");
});

test("an unused import of a set adds no bytes", async () => {
  expect((await bundled('import "table"; console.log(1);', setModule([[1, 2]]))).trim()).toBe("console.log(1);");
});

test.each(SAMPLES)("importing only get of kind %s drops the entries and the regex", async (kind, json) => {
  const module = propertyModule(json, kind);
  expect(await bundled('export { default } from "table";', module)).toMatch(/codePoint|sequence/);
  expect(await bundled('export { get } from "table";', module)).not.toMatch(/codePoint|sequence|RegExp|Test\.txt/);
});

test("lookup and the aliases cost nothing unless imported", async () => {
  const nameAliases = property([[0, 0, ["NOTHING AT ALL;control"]]], "<none>");
  const module = propertyModule(property([[1, 1, "ONE"]], "<none>"), "name", { nameAliases });
  expect(await bundled('export { lookup } from "table";', module)).toMatch(/JUNGSEONG[^]*NOTHING AT ALL/);
  expect(await bundled('export { default, get } from "table";', module)).not.toMatch(/JUNGSEONG|NOTHING AT ALL/);
});

test.each(SAMPLES)("kind %s runs as iife and cjs with nothing but the language's own globals", async (kind, json) => {
  const entry = 'import * as all from "table"; all.get(2); report(JSON.stringify(all.default));';
  for (const format of ["iife", "cjs"]) {
    let reported;
    const code = await bundled(entry, propertyModule(json, kind), { format });
    runInNewContext(code, { report: (text) => (reported = text) }, { contextCodeGeneration: { strings: false } });
    expect(reported).toBe(JSON.stringify(json));
  }
});

const TRAPS = [
  "\"'`${1}\\",
  "a\nb\r\0",
  "</script><!--<SCRIPT>",
  "\u2028\u2029",
  "\ud800",
  "\udc00\ud800",
  "__proto__",
  "\nimport.meta.env.MODE",
  "import.meta.url import.meta.hot import.meta.glob('./*')",
  "import.meta.ROLLUP_FILE_URL_abc",
  "process.env.NODE_ENV",
  "\n//# sourceMappingURL=data:,",
  "__VITE_ASSET__abcd1234__ __VITE_PRELOAD__ __VITE_IS_MODERN__ __DEV__",
  "!~{000}~",
  "import('./gone.js') new URL('./gone.png', import.meta.url)",
  "*/ /*",
  "$& $1",
];

test.each(["enumerated", "text", "name"])("data of kind %s stays data through a Vite build", async (kind) => {
  const traps = Object.fromEntries(TRAPS.map((text) => [text, { text }]));
  const json = property(
    TRAPS.map((text, at) => [at, at, text]),
    "process.env.X",
    {
      property: TRAPS.join(),
      meta: traps,
      sequences: TRAPS.map((text) => ({ sequence: ["0041"], value: [text] })),
    },
  );
  // As plugins that replace without parsing do, before and after the bundler has printed the code anew.
  const replace = (code) => code.replace(/process\.env\.\w+|import\.meta\.env|__DEV__/g, '"replaced"');
  for (const minify of [true, false]) {
    const root = tempDir({ "entry.js": 'export { default, get } from "table";' });
    const { output } = await vite({
      root,
      configFile: false,
      logLevel: "silent",
      plugins: [serving(propertyModule(json, kind)), { name: "replace", transform: replace, renderChunk: replace }],
      build: {
        write: false,
        minify,
        rolldownOptions: { input: `${root}/entry.js`, preserveEntrySignatures: "strict" },
      },
    });
    expect(output[0].code).not.toMatch(/<\/?script|<!--|sourceMappingURL=|[\u2028\u2029]/i);
    expect(output[0].code).not.toContain("\0");
    const { default: table, get } = await run(output[0].code);
    expect(TRAPS.map((_, at) => get(at))).toEqual(TRAPS);
    expect(JSON.stringify(table)).toBe(JSON.stringify(json));
  }
});
