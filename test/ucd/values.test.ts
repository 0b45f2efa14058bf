import { createHash } from "node:crypto";
import { readdirSync, readFileSync, statSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { embeddedSource } from "vite-plugin-ucd";
import { bundle, CHECKOUT, importing } from "../helpers/build.ts";

const VALUES = {
  Bidi_Class: { 0x378: "L", 0x590: "R", 0x7bf: "AL", 0x20c1: "ET" },
  East_Asian_Width: { 0xfe75: "N", 0x2fffd: "W" },
  Line_Break: { 0x41: "AL", 0x1f02c: "ID", 0x20c1: "PR", 0x2013: "BA", 0x1b05: "AK" },
  General_Category: { 0x9fdb: "Lo", 0xd801: "Cs", 0x378: "Cn" },
  Name: { 0xbdc1: "HANGUL SYLLABLE BWELG", 0x17000: "TANGUT IDEOGRAPH-17000", 0x7f: undefined },
  Name_Alias: {
    0x7f: [
      { alias: "DELETE", type: "control" },
      { alias: "DEL", type: "abbreviation" },
    ],
    0x41: [],
  },
  Script_Extensions: { 0x3099: ["Hiragana", "Katakana"], 0x50: ["Latin"], 0x378: ["Unknown"] },
  Indic_Conjunct_Break: { 0x94d: "Linker", 0x915: "Consonant", 0x41: "None" },
  Joining_Type: { 0x300: "T" },
  Numeric_Value: { 0x4e07: 10000, 0xf33: -0.5, 0x41: undefined },
  Decomposition_Mapping: { 0xac01: "\uAC00\u11A8", 0x41: "A" },
  NFKC_Casefold: { 0xad: "" },
  Jamo_Short_Name: { 0x110b: "", 0x41: undefined },
  Age: { 0x41: "1.1", 0x378: "NA" },
  Block: { 0x41: "Basic_Latin", 0x2fe0: "No_Block" },
  Canonical_Combining_Class: { 0x301: 230, 0x41: 0 },
  Case_Folding: { 0xdf: "ss" },
  Equivalent_Unified_Ideograph: { 0x2e87: 0x20628, 0x41: undefined },
};

test.each(Object.entries(VALUES))("%s", async (name, values) => {
  const { exports, files } = await bundle(importing({ table: `16.0.0/${name}` }));
  const { get } = exports.table;
  expect(Object.fromEntries(Object.keys(values).map((point) => [point, get(Number(point))]))).toStrictEqual(values);
  expect(JSON.stringify(exports.table)).toBe(files[JSON.parse(files["ucd/manifest.json"])["16.0.0"][name]]);
});

test("entries are canonical", async () => {
  const ids = {
    lb: "16.0.0/lb",
    bc: "16.0.0/bc",
    space: "16.0.0/WSpace",
    nv: "16.0.0/nv",
    na: "16.0.0/na",
    cf: "16.0.0/cf",
  };
  const { lb, bc, space, nv, na, cf } = (await bundle(importing(ids))).exports;
  expect(lb).toMatchObject({ version: "16.0.0", property: "Line_Break", file: "LineBreak.txt" });
  expect(lb.entries.slice(0, 2)).toEqual([
    { range: "0000..0008", value: "CM" },
    { codePoint: "0009", value: "BA" },
  ]);
  expect(lb.defaults).toEqual([{ range: "0000..10FFFF", value: "XX" }]);
  expect(lb.entries.filter(({ value }) => value === "XX")).toEqual([]);
  expect(bc.entries).toContainEqual({ codePoint: "0590", value: "R" });
  expect([space.entries[0], space.defaults[0].value]).toEqual([{ range: "0009..000D", value: "Y" }, "N"]);
  expect(nv.entries).toContainEqual({ codePoint: "00BD", value: "1/2" });
  expect(na.entries).toContainEqual({ range: "4E00..9FFF", value: "CJK UNIFIED IDEOGRAPH-*" });
  expect(cf.entries).toContainEqual({ codePoint: "00DF", value: ["0073", "0073"] });
  expect([cf.defaults[0].value, na.defaults[0].value]).toEqual(["<code point>", "<none>"]);
});

test("names match loosely, and one property is one module", async () => {
  const ids = {
    a: "16/lb",
    b: "16.0/linebreak",
    c: "16.0.0/Line-Break",
    d: "16.0.0/isLine Break",
    e: "16.0.0/lb?values=short",
  };
  const { exports, ran } = await bundle(importing(ids));
  expect(new Set(Object.values(exports)).size).toBe(1);
  expect(ran.toSorted()).toEqual(["Line_Break", "ucd-property-aliases", "ucd-value-aliases"]);
});

test("loose matching doesn't fall for short names", async () => {
  const ids = {
    isc: "16.0.0/isc",
    other: "16.0.0/gc/C",
    money: "16.0.0/gc/Sc",
    infix: "16.0.0/lb/IS",
    same: "16.0.0/lb/infix numeric",
  };
  const { isc, other, money, infix, same } = (await bundle(importing(ids))).exports;
  expect(isc.property).toBe("ISO_Comment");
  expect([0, 0xad, 0x378, 0x41].map(other.has)).toEqual([true, true, true, false]);
  expect([0x24, 0x2b].map(money.has)).toEqual([true, false]);
  expect(infix.has(0x2c)).toBe(true);
  expect(infix).toBe(same);
});

test("sets of defaults, lists, numbers, binary values and unused values", async () => {
  const ids = {
    unknown: "16.0.0/sc/Zzzz",
    kana: "16.0.0/scx/Kana",
    above: "16.0.0/ccc/Above",
    same: "16.0.0/ccc/230",
    half: "16.0.0/nv/1/2",
    no: "16.0.0/AHex/No",
    none: "16.0.0/sc/Hrkt",
    age: "16.0.0/age/1.1",
  };
  const { unknown, kana, above, same, half, no, none, age } = (await bundle(importing(ids))).exports;
  expect([unknown.ranges[0], unknown.ranges.at(-1)[1]]).toEqual([[0x378, 0x379], 0x10ffff]);
  expect([0x3099, 0x30a2, 0x3042].map(kana.has)).toEqual([true, true, false]);
  expect([above === same, above.regex.test("\u0301"), above.regex.test("a")]).toEqual([true, true, false]);
  expect([0xbd, 0xf33].map(half.has)).toEqual([true, false]);
  expect([0x41, 0x47].map(no.has)).toEqual([false, true]);
  expect([none.ranges, none.regex.test("ア")]).toEqual([[], false]);
  expect([0x41, 0x20ac].map(age.has)).toEqual([true, false]);
});

test("?values chooses the spelling", async () => {
  const ids = {
    lb: "16.0.0/lb?values=long",
    sc: "16.0.0/sc?values=short",
    scx: "16.0.0/scx?values=short",
    ccc: "16.0.0/ccc?values=long",
  };
  const { exports, files } = await bundle(importing(ids));
  const { lb, sc, scx, ccc } = exports;
  expect([lb.get(0x41), lb.get(-1), sc.get(0x41), scx.get(0x3099), ccc.get(0x301)]).toEqual([
    "Alphabetic",
    "Unknown",
    "Latn",
    ["Hira", "Kana"],
    "Above",
  ]);
  expect(files[JSON.parse(files["ucd/manifest.json"])["16.0.0"]["Line_Break?values=long"]]).toBe(JSON.stringify(lb));
});

test("properties of sequences", async () => {
  const ids = {
    named: "16.0.0/Named_Sequences",
    variants: "16.0.0/Standardized_Variants",
    casing: "16.0.0/Special_Casing",
  };
  const { named, variants, casing } = (await bundle(importing(ids))).exports;
  expect(named.entries).toContainEqual({ sequence: ["0023", "FE0F", "20E3"], value: "KEYCAP NUMBER SIGN" });
  expect(variants.entries).toContainEqual({ sequence: ["10AC5", "FE00"], value: ["alternate form", "isolate"] });
  expect(casing.entries.filter(({ sequence }) => sequence[0] === "0130").map(({ value }) => value)).toEqual([
    ["0069 0307", "0130", "0130", ""],
    ["0069", "0130", "0130", "az"],
    ["0069", "0130", "0130", "tr"],
  ]);
});

test("the embedded files keep the bytes that users' locks hold, in under 1 MB", async () => {
  const { backend } = embeddedSource();
  const lines = [];
  for (const file of await backend.listFiles("16.0.0")) {
    lines.push(
      `${createHash("sha256")
        .update(await backend.readBytes(file))
        .digest("hex")}  ${file.path.slice(4)}\n`,
    );
  }
  expect(lines.join("")).toBe(readFileSync(join(CHECKOUT, "data/SHA256SUMS"), "utf8"));
  const sizes = readdirSync(join(CHECKOUT, "data/16.0.0"), { recursive: true }).map(
    (path) => statSync(join(CHECKOUT, "data/16.0.0", path)).size,
  );
  expect(sizes.reduce((sum, size) => sum + size)).toBeLessThan(1_000_000);
});
