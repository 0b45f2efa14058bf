import {
  byName,
  definePipeline,
  definePipelineRoute,
  expandRanges,
  propertyJsonResolver,
  standardParser,
} from "vite-plugin-ucd/pipeline";
import { expect, test } from "vitest";
import { bundle, importing, runNode, tempProject } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";
import { collect, memorySource } from "../helpers/samples.ts";
import { tableOf } from "./support.ts";

const route = (fields) =>
  definePipelineRoute({
    id: "own",
    filter: byName("Own.txt"),
    parser: standardParser,
    resolver: propertyJsonResolver,
    ...fields,
  });

test.each(
  [
    ["2000000 lines", "0041;AL\n".repeat(2_000_001)],
    ["16000000 semicolons", `0041;AL${";".repeat(20_000)}\n`.repeat(801)],
  ].map(([limit, text]) => ({ limit, text })),
)("a file past $limit is refused, by built-in routes and by the parsers", async ({ limit, text }) => {
  await expect(tableOf("16/lb", { "LineBreak.txt": text })).rejects.toThrow(
    `LineBreak.txt: the file is over the limit of ${limit}`,
  );
  const options = { sources: [tempDir({ "Own.txt": text })], routes: [route()] };
  await expect(bundle(importing({ table: "16/Own" }), options)).rejects.toThrow(
    `Own.txt: the file is over the limit of ${limit}`,
  );
});

test("a file at both limits is built within a heap of 1 GB", () => {
  const rows = Array.from({ length: 2_000_000 }, (_, index) => {
    const point = index % 0x110000;
    return `${point.toString(16).padStart(4, "0")};${point % 2 ? "AL" : "ID"};;;;;;;\n`;
  });
  const root = tempProject({
    "vendor/LineBreak.txt": rows.join(""),
    "entry.js": 'import { get } from "virtual:ucd/16/lb"; console.log(get(0x10fffe), get(0x10ffff));',
    "build.js": `import { build } from "rolldown";
      import { ucdPlugin } from "vite-plugin-ucd";
      await build({ input: "entry.js", logLevel: "silent", plugins: [ucdPlugin({ sources: ["vendor"] })] });`,
  });
  runNode(root, "--max-old-space-size=1024", "build.js");
  expect(runNode(root, "dist/entry.js")).toBe("ID AL\n");
}, 180_000);

test("ranges that expand past the limit are refused before the first row", async () => {
  let seen = 0;
  const resolver = async (_context, rows) => {
    for await (const _ of rows) seen++;
  };
  const run = (text, fields) =>
    definePipeline({
      versions: ["16.0.0"],
      inputs: [memorySource({ "Own.txt": text })],
      routes: [route({ transforms: [expandRanges], ...fields })],
    }).run();
  const { errors } = await run("0000..10FFFF; a\n".repeat(5), { resolver });
  expect([errors[0].message, seen]).toEqual([expect.stringContaining("past the limit of 5000000 rows"), 0]);
  const { data } = await run("0043; b\n0041..0042; a\n", { resolver: (_context, rows) => collect(rows) });
  expect(data.map(({ codePoint }) => codePoint)).toEqual(["0043", "0041", "0042"]);
});

const compiled = async (pattern) =>
  (await bundle(`import { regex } from "virtual:ucd/16"; export const r = regex\`${pattern}\`;`)).exports.r;
const nested = (open, inner, close, depth) => open.repeat(depth) + inner + close.repeat(depth);

test("a pattern may nest 1,000 deep, and chain any number of operands", async () => {
  for (const pattern of [
    nested("(?:", "a", ")", 1000),
    nested("[", "\\p{ASCII}", "]", 1000),
    `[\\p{ASCII}${"--b".repeat(20_000)}]`,
  ])
    expect((await compiled(pattern)).test("a")).toBe(true);
  expect((await compiled(`[${"\\(".repeat(2000)}]${"(?:a)?".repeat(2000)}`)).test("(")).toBe(true);
});

test.each([
  ["groups", nested("(?:", "a", ")", 5000), "1000 nested groups and classes"],
  ["classes", nested("[", "a", "]", 5000), "1000 nested groups and classes"],
  ["a string", `[\\q{${"a".repeat(20_000)}}]`, "1000 characters"],
])("a pattern with too much of %s names the limit", async (_, pattern, limit) => {
  await expect(compiled(pattern)).rejects.toThrow(`over the limit of ${limit}`);
});
