import { execFileSync } from "node:child_process";
import { readdirSync, readFileSync } from "node:fs";
import { basename, join } from "node:path";
import { expect, test } from "vitest";
import { builtinRoutes } from "vite-plugin-ucd/pipeline";
import { noteDelivery } from "../../src/fs/delivery.ts";
import { signOfCut } from "../../src/store/whole.ts";
import { FIELDS } from "../../src/codegen/declarations/builtin.ts";
import { CATALOGUE } from "../../src/ucd/catalogue.ts";
import { OPTIONAL_FILES } from "../../src/ucd/official-file.ts";
import { fileOfField } from "../../src/ucd/routes/tagged.ts";
import { bundle, importing } from "../helpers/build.ts";
import { codeOf } from "../helpers/docs.ts";
import { tempDir } from "../helpers/files.ts";
import { debianFolder, officialFolder } from "../helpers/official.ts";
import { checksHeld } from "../ucd/support.ts";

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

test("the embedded alias files have all that the official ones do", async () => {
  const entry = 'export { default } from "virtual:ucd/16.0.0/aliases";';
  expect((await bundle(entry)).exports.default).toEqual((await bundle(entry, official)).exports.default);
});

test.each(["8.0.0", "18.0.0"])("the aliases of %s have every row of its files", async (version) => {
  const { exports } = await bundle(`export * from "virtual:ucd/${version}/aliases";`, official);
  const rowsIn = (name) => readFileSync(join(officialFolder(), version, "ucd", name), "utf8").match(/^\w.*;/gm).length;
  expect(Object.keys(exports.properties)).toHaveLength(rowsIn("PropertyAliases.txt"));
  expect(Object.values(exports.values).flatMap(Object.keys)).toHaveLength(rowsIn("PropertyValueAliases.txt"));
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

test.each([
  ["16.0.0", "emoji/16.0"],
  ["17.0.0", "17.0.0/emoji"],
])("RGI_Emoji_Qualification of %s is the status of each row of emoji-test.txt", async (version, folder) => {
  const text = readFileSync(join(officialFolder(), folder, "emoji-test.txt"), "utf8");
  const rows = [...text.matchAll(/^[0-9A-F ]+; ([\w-]+) *# (\S+)/gm)];
  const { table } = (await bundle(importing({ table: `${version}/RGI_Emoji_Qualification` }), official)).exports;
  const statusOf = (emoji) => table.get(emoji).toLowerCase().replace("standalone_", "").replace("_", "-");
  expect([rows.length > 5000, table.entries.length]).toEqual([true, rows.length]);
  expect(rows.filter(([, status, emoji]) => statusOf(emoji) !== status)).toEqual([]);
});

test.each(["docs/data.md", "docs/properties.md"])("the examples of %s give what they say", async (page) => {
  for (const code of codeOf(page, "js")) expect(await checksHeld(code, official)).toBeGreaterThan(0);
});

test("the emoji data of versions before 13.0.0", async () => {
  const { v10, v11 } = (await bundle(importing({ v10: "10/Emoji", v11: "11/Emoji" }), official)).exports;
  expect([v10.has(0x1f929), v10.has(0x1f970), v11.has(0x1f970)]).toEqual([true, false, true]);
  await expect(bundle(importing({ table: "11/RGI_Emoji" }), official)).rejects.toThrow("has no Basic_Emoji");
});

test("the Seal and Jurchen fields of 18.0.0", async () => {
  const { seal, jurchen } = (await bundle(importing({ seal: "18/kSEAL_THXSrc", jurchen: "18/kJURC_Src" }), official))
    .exports;
  expect([seal.get(0x3d000), seal.entries.length, jurchen.entries.length]).toEqual(["TH-00001", 11_328, 914]);
});

test("every official file is whole, and those that routes read are told from their first half", () => {
  const read = new Set([...CATALOGUE.map(({ file }) => file), ...OPTIONAL_FILES, ...FIELDS.map(fileOfField)]);
  const paths = readdirSync(officialFolder(), { recursive: true }).filter((path) => /\d\.\d\.\d.*\.txt$/.test(path));
  const untold = new Set();
  for (const path of paths) {
    const bytes = readFileSync(join(officialFolder(), path));
    const [whole, half] = [bytes, bytes.subarray(0, bytes.indexOf("\n", bytes.length >> 1) + 1)].map((body) => {
      noteDelivery(body, { end: "close" });
      return signOfCut(/\d+\.\d\.\d/.exec(path)[0], path, body);
    });
    expect(whole, path).toBeUndefined();
    if (!half && read.has(basename(path))) untold.add(basename(path));
  }
  expect([paths.length > 200, [...untold]]).toEqual([true, ["Unikemet.txt"]]);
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
