import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { builtinRoutes } from "vite-plugin-ucd/pipeline";
import { bundle, importing } from "../helpers/build.ts";
import { tempDir } from "../helpers/files.ts";
import { debianFolder, officialFolder } from "../helpers/official.ts";

const official = { sources: [officialFolder()] };
const ofCodePoints = builtinRoutes.map(({ id }) => id).filter((id) => !/^RGI_|^Basic_Emoji|Keycap|Matra/.test(id));

test("the embedded data and the official files give the same modules and assets", async () => {
  const entry = importing(Object.fromEntries(ofCodePoints.map((name) => [name, `16.0.0/${name}`])));
  const withoutLock = ({ files }) => Object.entries(files).filter(([name]) => !/store\.lock|snapshot/.test(name));
  const embedded = withoutLock(await bundle(entry));
  // 118 properties of code points and 3 of sequences, the entry and the manifest.
  expect(embedded).toHaveLength(123);
  expect(withoutLock(await bundle(entry, official))).toEqual(embedded);
});

test("several versions live in one bundle", async () => {
  const { exports } = await bundle(
    importing({ v8: "8/lb", v15: "15.1/lb", v16: "16/lb", v17: "17/lb", age: "8/age" }),
    official,
  );
  const { v8, v15, v16, v17, age } = exports;
  expect([v8.get(0x1b05), v15.get(0x1b05), v16.get(0x2013), v17.get(0x2013), age.get(0x378)]).toEqual([
    "AL",
    "AK",
    "BA",
    "HH",
    "NA",
  ]);
  await expect(bundle(importing({ table: "8/Emoji" }), official)).rejects.toThrow(
    'Unicode 8.0.0 has no property "Emoji"',
  );
});

test.each([
  ["16.0.0", "emoji/16.0"],
  ["17.0.0", "17.0.0/emoji"],
])("RGI_Emoji of %s is the fully-qualified and component rows of emoji-test.txt", async (version, folder) => {
  const rows = readFileSync(join(officialFolder(), folder, "emoji-test.txt"), "utf8").matchAll(
    /^([0-9A-F ]+?) *; (?:fully-qualified|component)/gm,
  );
  const expected = Array.from(rows, ([, hex]) =>
    String.fromCodePoint(...hex.split(" ").map((point) => parseInt(point, 16))),
  );
  const { strings, regex, has } = (await bundle(importing({ table: `${version}/RGI_Emoji` }), official)).exports.table;
  expect(expected.length).toBeGreaterThan(3700);
  expect(strings.toSorted()).toEqual(expected.toSorted());
  expect(expected.filter((text) => !has(text) || regex.exec(text)[0] !== text)).toEqual([]);
});

test("every field of Unikemet.txt", async () => {
  const rows = [
    ...readFileSync(join(officialFolder(), "16.0.0/ucd/Unikemet.txt"), "utf8").matchAll(/^U\+(\w+)\t(\w+)\t(.*)/gm),
  ];
  const { exports } = await bundle(
    importing(Object.fromEntries(rows.map(([, , field]) => [field, `16.0.0/${field}`]))),
    official,
  );
  expect(Object.keys(exports)).toHaveLength(11);
  expect(rows.filter(([, hex, field, value]) => exports[field].get(parseInt(hex, 16)) !== value.trim())).toEqual([]);
});

test("Debian's 15.0.0, where it is installed, agrees with its own derived files", async () => {
  const names = [
    ...ofCodePoints.filter((id) => !/^ID_Compat|IDS_Unary|Conjunct|Modifier_Comb|NFKC_Simple/.test(id)),
    "RGI_Emoji",
  ];
  const { exports } = await bundle(importing(Object.fromEntries(names.map((name) => [name, `15/${name}`]))), {
    sources: [debianFolder()],
  });
  for (const [name, file] of Object.entries({
    Line_Break: "LineBreak",
    General_Category: "GeneralCategory",
    East_Asian_Width: "EastAsianWidth",
    Name: "Name",
  })) {
    const rows = [
      ...readFileSync(join(debianFolder(), `extracted/Derived${file}.txt`), "utf8").matchAll(
        /^(\w+)(?:\.\.(\w+))? *; ([^#\n]+)/gm,
      ),
    ];
    const wrong = rows.filter(([, first, last = first, value]) =>
      [first, last].some((hex) => exports[name].get(parseInt(hex, 16)) !== value.trim().replace("*", hex)),
    );
    expect([rows.length > 2000, wrong], name).toEqual([true, []]);
  }
});

test("Debian's Unihan files, unpacked", async () => {
  const packed = readdirSync(debianFolder()).filter((name) => /^Unihan_.*\.bz2$/.test(name));
  const files = Object.fromEntries(
    packed.map((name) => [
      name.slice(0, -4),
      execFileSync("bunzip2", ["-c", join(debianFolder(), name)], { maxBuffer: 1 << 26 }),
    ]),
  );
  const fields = ["kMandarin", "kDefinition", "kTotalStrokes", "kTraditionalVariant"];
  const { exports } = await bundle(importing(Object.fromEntries(fields.map((name) => [name, `15.0.0/${name}`]))), {
    sources: [tempDir(files)],
  });
  for (const field of fields) {
    const rows = Object.values(files).flatMap((bytes) => [
      ...String(bytes).matchAll(new RegExp(`^U\\+(\\w+)\\t${field}\\t(.*)`, "gm")),
    ]);
    const wrong = rows.filter(([, hex, value]) => exports[field].get(parseInt(hex, 16)) !== value.trim());
    expect([rows.length > 5000, wrong, exports[field].get(0x41)], field).toEqual([true, [], undefined]);
  }
});
