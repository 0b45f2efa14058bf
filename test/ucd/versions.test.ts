// Small files, made up in the syntax of old versions and of one that doesn't exist yet.
import { describe, expect, test } from "vitest";
import { EMOJI_FILES, unicodeDataRow as row } from "../helpers/samples.ts";
import { read as build, tableOf } from "./support.ts";

const reader = (version, files) => (id) => tableOf(`${version}/${id}`, files);

describe("4.1.0", () => {
  const read = reader("4.1.0", {
    "PropertyAliases.txt": `nv ; Numeric_Value
scc ; Special_Case_Condition
URS ; Unicode_Radical_Stroke
age ; Age
blk ; Block
sc ; Script
NFD_QC ; NFD_Quick_Check
Gr_Link ; Grapheme_Link
STerm ; STerm`,
    "PropertyValueAliases.txt": `age; n/a ; 1.1
age; n/a ; unassigned
blk; n/a ; Latin-1_Supplement
blk; n/a ; No_Block
sc ; Latn ; Latin
sc ; Zyyy ; Common`,
    "Scripts.txt": `# Scripts-4.1.0.txt
#  All code points not explicitly listed for Script
#  have the value Common (Zyyy).
0041..005A ; Latin`,
    "DerivedAge.txt": "0000..007E ; 1.1",
    "Blocks.txt": "0080..00FF; Latin-1 Supplement",
    "PropList.txt": "0021 ; STerm\n094D ; Grapheme_Link",
    "DerivedCoreProperties.txt": "0041 ; Alphabetic",
    "DerivedNormalizationProps.txt": `#  All code points not explicitly listed for NFD_Quick_Check
#  have the value Yes (Y).
00C0 ; NFD_QC; N`,
    "extracted/DerivedNumericValues.txt": "0F33 ; -0.5\n2153 ; 0.33333334\n0031 ; 1.0\n5146 ; 1.0E12",
    "Unihan.txt": "U+4E00\tkRSUnicode\t1.0\nU+4E00\tkMandarin\tYI1",
  });

  test("takes a default from a comment, as there are no @missing lines", async () => {
    expect([0x41, 0x378].map((await read("Script")).get)).toEqual(["Latin", "Common"]);
    expect([0x41, 0xc0].map((await read("NFD_QC")).get)).toEqual(["Y", "N"]);
  });

  test("does without short aliases, and matches block names loosely", async () => {
    expect([0x41, 0x378].map((await read("Age")).get)).toEqual(["1.1", "NA"]);
    expect([0xe9, 0x378].map((await read("Block")).get)).toEqual(["Latin-1_Supplement", "No_Block"]);
    expect((await read("blk/Latin_1_Sup")).ranges).toEqual([[0x80, 0xff]]);
  });

  test("has numbers only as decimals", async () => {
    const { entries } = await read("Numeric_Value");
    expect(entries.map(({ value }) => value)).toEqual(["1", "-1/2", "1/3", "1000000000000"]);
  });

  test("has properties under other names and in other files", async () => {
    expect((await read("Sentence_Terminal")).property).toBe("STerm");
    expect((await read("Grapheme_Link")).ranges).toEqual([[0x94d, 0x94d]]);
    for (const name of ["kRSUnicode", "URS"]) expect((await read(name)).get(0x4e00)).toBe("1.0");
    expect((await read("kMandarin")).get(0x4e00)).toBe("YI1");
  });

  test("says which properties it lacks", async () => {
    await expect(read("Cased")).rejects.toThrow('no property "Cased": it exists only in other versions');
    await expect(read("vo")).rejects.toThrow('Unicode 4.1.0 has no property "Vertical_Orientation"');
    await expect(read("scc")).rejects.toThrow('lists the property "Special_Case_Condition", but no file');
  });
});

describe("6.0.0", () => {
  const read = reader("6.0.0", {
    "NameAliases.txt": "01A2;LATIN CAPITAL LETTER GHA",
    "IndicMatraCategory.txt": "# @missing: 0000..10FFFF; NA\n093E ; Right",
    "DerivedNormalizationProps.txt": `# @missing: 0000..10FFFF; Yes
00C0 ; NFD_QC; N
# @missing: 0000..10FFFF; <code point>
00AD ; NFKC_CF;`,
  });

  test("has aliases with no type, and a property since dropped", async () => {
    expect((await read("Name_Alias")).get(0x1a2)).toEqual([{ alias: "LATIN CAPITAL LETTER GHA", type: "correction" }]);
    expect([0x93e, 0x41].map((await read("InMC")).get)).toEqual(["Right", "NA"]);
  });

  test("has @missing lines that name no property", async () => {
    expect([0x41, 0xc0].map((await read("NFD_QC")).get)).toEqual(["Y", "N"]);
    expect([0x61, 0xad].map((await read("NFKC_CF")).get)).toEqual(["a", ""]);
  });
});

test("a version without alias files says which properties it lacks", async () => {
  await expect(build("8.0.0/RI", { "PropList.txt": "0021; STerm\n" })).rejects.toThrow(
    'has no property "Regional_Indicator"',
  );
});

test("a version before 4.1.0 is refused", async () => {
  await expect(build("4.0.1/lb", {})).rejects.toThrow("The oldest supported version is 4.1.0");
});

describe("versions that don't exist yet", () => {
  test("a new value, with and without alias files", async () => {
    const data = { "LineBreak.txt": "0041;ZZ\n" };
    expect((await tableOf("30.0.0/lb", data)).get(0x41)).toBe("ZZ");
    const aliased = { ...data, "PropertyValueAliases.txt": "lb; ZZ; Sleepy\nlb; XX; Unknown\n" };
    expect((await tableOf("30.0.0/lb?values=long", aliased)).get(0x41)).toBe("Sleepy");
  });

  test("a new binary property", async () => {
    const files = {
      "PropertyAliases.txt": "Sl; Sleepy\n",
      "PropList.txt": "0020; White_Space\n",
      "emoji/emoji-data.txt": "1F634; Sleepy\n",
    };
    expect(await tableOf("30.0.0/sl", files)).toMatchObject({ property: "Sleepy", ranges: [[0x1f634, 0x1f634]] });
  });

  test("a new range of derived names", async () => {
    const data = {
      "UnicodeData.txt": [row("40000", "<Rune Stone, First>"), row("40010", "<Rune Stone, Last>")].join("\n"),
    };
    await expect(build("30.0.0/Name", data)).rejects.toThrow("add extracted/DerivedName.txt");
    const { get } = await tableOf("30.0.0/Name", {
      ...data,
      "extracted/DerivedName.txt": "40000..40010; CARVED SIGN-*\n",
    });
    expect(get(0x4000a)).toBe("CARVED SIGN-4000A");
  });

  test("a later @missing line overrides an earlier one", async () => {
    const text =
      "# @missing: 0000..10FFFF; L\n# @missing: 0100..01FF; R\n# @missing: 0180..018F; Arabic_Letter\n0181; ON\n";
    const { get } = await tableOf("30.0.0/bc", { "extracted/DerivedBidiClass.txt": text });
    expect([0xff, 0x17f, 0x180, 0x181, 0x182, 0x190, 0x200].map(get)).toEqual(["L", "R", "AL", "ON", "AL", "R", "L"]);
  });
});

test("Unicode 8.0.0 to 10.0.0 have the emoji data of their time", async () => {
  const data = (version, row) => `# emoji-data.txt\n# Version: ${version}\n${row} ; Emoji\n`;
  const published = {
    "10.0.0/ucd/Blocks.txt": "0000..007F; Basic Latin\n",
    "emoji/5.0/emoji-data.txt": data("5.0", "1F929"),
  };
  for (const files of [published, { "emoji-data.txt": data("5.0", "1F929") }])
    expect((await tableOf("10/Emoji", files)).has(0x1f929)).toBe(true);
  await expect(tableOf("9/Emoji", { "9.0.0/emoji-data.txt": data("5.0", "1F929") })).rejects.toThrow(
    "the header says Unicode 5.0",
  );
  await expect(tableOf("9/Emoji", { "9.0.0/PropertyAliases.txt": "lb; Line_Break\n" })).rejects.toThrow(
    "emoji 4.0 needs emoji-data.txt",
  );
});

test("RGI_Emoji is refused for a version that has no Basic_Emoji", async () => {
  await expect(tableOf("11/RGI_Emoji", EMOJI_FILES)).rejects.toThrow(/no Basic_Emoji.*from 12\.0\.0/);
  expect((await tableOf("12/RGI_Emoji", EMOJI_FILES)).has("⌚")).toBe(true);
});

test.each([
  ["12.1.0", "kTang", "Unihan_Readings.txt", "# Unicode version: 12.0.0\nU+4E00\tkTang\tx\n", "13.0.0"],
  [
    "5.0.0",
    "Standardized_Variants",
    "StandardizedVariants.txt",
    "# StandardizedVariants-4.1.0.txt\n2229 FE00; x;\n",
    "5.1.0",
  ],
])("%s takes %s from a file with the header of the version before", async (version, name, file, text, later) => {
  for (const path of [file, `${version}/ucd/${file}`])
    expect((await tableOf(`${version}/${name}`, { [path]: text })).entries).toHaveLength(1);
  await expect(tableOf(`${later}/${name}`, { [`${later}/${file}`]: text })).rejects.toThrow("the header says");
});

test.each([
  ["kSEAL_THXSrc", "SealSources.txt"],
  ["kJURC_Src", "JurchenSources.txt"],
])("%s is read from %s", async (field, file) => {
  expect((await tableOf(`18/${field}`, { [file]: `U+3D000\t${field}\tTH-00001\n` })).get(0x3d000)).toBe("TH-00001");
});
