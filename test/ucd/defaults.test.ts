import {
  byName,
  definePipelineRoute,
  multiPropertyParser,
  propertyJsonResolver,
  standardParser,
} from "vite-plugin-ucd/pipeline";
import { expect, test } from "vitest";
import { bundle, importing } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";
import { tableOf } from "./support.ts";

async function ownTable(name, parser, text) {
  const routes = [
    definePipelineRoute({ id: "own", filter: byName("Own.txt"), parser, resolver: propertyJsonResolver }),
  ];
  return (await bundle(importing({ table: `16/${name}` }), { sources: [tempDir({ "Own.txt": text })], routes })).exports
    .table;
}

test.each([
  ["and no row", "# @missing: 0000..10FFFF; AL\n# @missing: 0030..0039; NU\n"],
  ["in another letter case", "# @Missing: 0000..10FFFF; AL\n#@MISSING : 0030..0039; NU\n0020; SP\n"],
])("the defaults of a file with @missing lines %s apply", async (_, text) => {
  for (const table of [await tableOf("16/lb", { "LineBreak.txt": text }), await ownTable("Own", standardParser, text)])
    expect([0x41, 0x31, NaN].map(table.get)).toEqual(["AL", "NU", "AL"]);
});

test("so do those of a property that has no row in a file of several", async () => {
  const text = "# @missing: 0000..10FFFF; Tone; low\n# @missing: 0041; Tone; high\n0041; Other; x\n";
  expect([0x41, 0x42].map((await ownTable("Tone", multiPropertyParser, text)).get)).toEqual(["high", "low"]);
});

test("an official file with nothing after its @missing lines was cut short", async () => {
  const text = "# © 2024 Unicode®, Inc.\n# @missing: 0000..10FFFF; XX\n";
  await expect(tableOf("16/lb", { "LineBreak.txt": text })).rejects.toThrow("may have been cut short");
});
