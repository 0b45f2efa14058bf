// Data files as people have them: re-spelt, damaged, or packed.
import { zipSync } from "fflate";
import { describe, expect, test } from "vitest";
import { LINE_BREAK, unicodeDataRow as row } from "../helpers/samples.ts";
import { read, tableOf } from "./support.ts";

const outputOf = ({ files }) => Object.entries(files).filter(([name]) => !name.startsWith("ucd/"));

describe("a harmless change gives the same bytes", () => {
  const [head, ...rows] = LINE_BREAK.trimEnd().split(/\n(?=[0-9A-F])/);
  const utf16 = Buffer.from(`\uFEFF${LINE_BREAK}`, "utf16le");
  test.each([
    ["CRLF", LINE_BREAK.replaceAll("\n", "\r\n")],
    ["CR", LINE_BREAK.replaceAll("\n", "\r")],
    ["a byte-order mark", `\uFEFF${LINE_BREAK}`],
    ["UTF-16LE", utf16],
    ["UTF-16BE", Buffer.from(utf16).swap16()],
    ["Latin-1 in comments", Buffer.from(LINE_BREAK, "latin1")],
    ["lower-case hex", LINE_BREAK.replace(/^[0-9A-F.]+/gm, (hex) => hex.toLowerCase())],
    ["tabs", LINE_BREAK.replace(/ *; */g, "\t;\t")],
    ["blank lines", LINE_BREAK.replaceAll("\n", "\n \n")],
    ["no final newline", LINE_BREAK.trimEnd()],
    ["rows out of order", [head, ...rows.toReversed()].join("\n")],
    ["a row twice", `${LINE_BREAK}0042..0043;AL\n`],
    ["long aliases", LINE_BREAK.replaceAll("AL ", "alphabetic ")],
    ["another letter case in the name", LINE_BREAK, "LINEBREAK.TXT"],
    ["the layout of a store", LINE_BREAK, "16.0.0/LineBreak.txt"],
    ["the layout of unicode.org", LINE_BREAK, "16.0.0/ucd/LineBreak.txt"],
    ["a zip", zipSync({ "LineBreak.txt": Buffer.from(LINE_BREAK) }), "16.0.0/ucd/UCD.zip"],
  ])("%s", async (_name, content, path = "LineBreak.txt") => {
    const clean = await read("16.0.0/lb", { "LineBreak.txt": LINE_BREAK });
    expect([0x41, 0x20c1, 0x4e00, 0x378].map(clean.exports.table.get)).toEqual(["AL", "PR", "ID", "XX"]);
    expect(outputOf(await read("16.0.0/lb", { [path]: content }))).toEqual(outputOf(clean));
  });
});

describe("a fault names the file, the line and the text", () => {
  test.each([
    ["00G1;AL", /"00G1" is not a code point/],
    ["41;AL", /"41" is not a code point/],
    ["110000;AL", /110000 is past 10FFFF/],
    ["005A..0041;AL", /the range 005A\.\.0041 ends before it starts/],
    ["0100", /field 2 is missing\n {2}0100/],
    ["0100;", /field 2 is missing/],
    ["0100;QQ", /"QQ" is not a value of Line_Break/],
    ["0050;ID", /U\+0050 is "ID" here, but "AL" on line 7\n {2}0050;ID/],
    ["# @missing: 0100..0101; Nope", /"Nope" is not a value/],
  ])("%s", async (line, message) => {
    const building = read("16.0.0/lb", { "LineBreak.txt": `${LINE_BREAK}${line}\n` });
    await expect(building).rejects.toThrow(`[vite-plugin-ucd] vendor/LineBreak.txt:${LINE_BREAK.split("\n").length}: `);
    await expect(building).rejects.toThrow(message);
  });

  test.each([
    [
      "gc",
      [row("4E00", "<CJK Ideograph, First>"), row("A000", "YI")],
      /UnicodeData\.txt:1: <CJK Ideograph, First> has no Last/,
    ],
    ["gc", [row("9FFF", "<CJK Ideograph, Last>")], /UnicodeData\.txt:1: .* has no First/],
    ["gc", [row("4E00", "<X, First>"), row("9FFF", "<X, Last>", { 2: "Lu" })], /:2: this row disagrees with its First/],
    ["gc", ["0041;A;Lu;0"], /:1: a field is missing/],
    ["gc", [row("0041", "A", { 2: "L" })], /:1: "L" is not a value of General_Category/],
    ["ccc", [row("0041", "A", { 3: "255" })], /:1: "255" is not a combining class/],
    ["slc", [row("0041", "A", { 13: "0061 0062" })], /:1: Simple_Lowercase_Mapping takes one code point/],
    ["Bidi_M", [row("0041", "A", { 9: "maybe" })], /:1: "maybe" is not a value of Bidi_Mirrored/],
  ])("in UnicodeData.txt, for %s: %j", async (name, lines, message) => {
    await expect(read(`16.0.0/${name}`, { "UnicodeData.txt": lines.join("\n") })).rejects.toThrow(message);
  });

  test("a damaged property name in a shared file", async () => {
    const building = read("16.0.0/White_Space", { "PropList.txt": "0020;White_Space\n0085;White_Spcae\n" });
    await expect(building).rejects.toThrow(/PropList\.txt:2: "White_Spcae" is not a property/);
  });
});

describe("what is no data file", () => {
  test.each([
    ["<!DOCTYPE html>\n<title>404</title>", "looks like an HTML page"],
    ["version https://git-lfs.example/spec/v1\noid sha256:00\nsize 9\n", "looks like a Git LFS pointer"],
    ["", "looks like an empty file"],
    [Buffer.from(LINE_BREAK, "utf16le"), "UTF-16 without a byte-order mark"],
    ["# Only a header\n", "has no data rows"],
    [`0041;${"A".repeat(100_001)}`, "the line is over the limit"],
    [Buffer.from("0041;ÄL\n", "latin1"), "is not valid UTF-8"],
  ])("%#", async (content, message) => {
    await expect(read("16.0.0/lb", { "LineBreak.txt": content })).rejects.toThrow(
      new RegExp(`vendor/LineBreak\\.txt.*${message}`),
    );
  });

  test.each(["LineBreak.txt", "17.0.0/LineBreak.txt"])("a file of another version, as %s", async (path) => {
    await expect(read("17.0.0/lb", { [path]: LINE_BREAK })).rejects.toThrow(
      /(?=.*Unicode 17\.0\.0)(?=.*Unicode 16\.0\.0)/s,
    );
  });
});

describe("Unihan and its kin", () => {
  const READINGS =
    "# Unicode version: 16.0.0\nU+4E00\tkMandarin\tyī\nU+4E00\tkDefinition\tone; #1\nU+20000\tkMandarin\thē\n";

  test.each([
    ["Unihan_Readings.txt", READINGS],
    ["16.0.0/ucd/Unihan/Unihan_Readings.txt", READINGS],
    ["16.0.0/ucd/Unihan.zip", zipSync({ "Unihan_Readings.txt": Buffer.from(READINGS) })],
  ])("from %s", async (path, content) => {
    const { exports, files } = await read("16.0.0/kmandarin", { [path]: content });
    expect([0x4e00, 0x20000, 0x41].map(exports.table.get)).toEqual(["yī", "hē", undefined]);
    expect(exports.table).toMatchObject({ property: "kMandarin", file: "Unihan_Readings.txt" });
    expect(Object.values(files).join()).not.toContain("one; #1");
    expect((await tableOf("16.0.0/kDefinition", { [path]: content })).get(0x4e00)).toBe("one; #1");
  });

  test("Unikemet.txt", async () => {
    expect((await tableOf("16.0.0/kEH_Cat", { "Unikemet.txt": "U+13000\tkEH_Cat\tA-01-001 \n" })).get(0x13000)).toBe(
      "A-01-001",
    );
  });

  test("faults", async () => {
    await expect(read("16.0.0/kMandarn", { "Unihan_Readings.txt": READINGS })).rejects.toThrow(
      'Did you mean "kMandarin"?',
    );
    await expect(read("16.0.0/kMandarin", { "Unihan_Readings.txt": `${READINGS}4E01 ding\n` })).rejects.toThrow(
      /Unihan_Readings\.txt:5: expected.*4E01 ding/s,
    );
    await expect(read("16.0.0/kMandarin", { "Unihan_Readings.txt.bz2": "BZh" })).rejects.toThrow("bunzip2");
    await expect(read("16.0.0/kMandarin", { "Unihan.zip": "nothing" })).rejects.toThrow(
      /vendor\/Unihan\.zip.*zip archive/,
    );
    expect((await tableOf("16.0.0/lb", { "Unihan.zip": "nothing", "LineBreak.txt": LINE_BREAK })).get(0x41)).toBe("AL");
  });
});

describe("emoji sequences", () => {
  const singles = {
    "16.0.0/ucd/x.txt": "x",
    "emoji/16.0/emoji-sequences.txt": "1F468..1F469 ; Basic_Emoji ; x\n1F468 1F3FF ; RGI_Emoji_Modifier_Sequence ; x\n",
  };

  test("RGI_Emoji unites both files, and its regex prefers the longest", async () => {
    const files = {
      ...singles,
      "emoji/16.0/emoji-zwj-sequences.txt": "1F468 1F3FF 200D 1F4BB ; RGI_Emoji_ZWJ_Sequence ; x\n",
    };
    const { has, strings, regex } = await tableOf("16.0.0/RGI_Emoji", files);
    expect(strings.toSorted()).toEqual(["👨", "👨🏿", "👨🏿‍💻", "👩"]);
    expect([has("👨🏿"), has("🏿"), regex.exec("a👨🏿‍💻")[0]]).toEqual([true, false, "👨🏿‍💻"]);
    expect((await tableOf("16.0.0/Basic_Emoji", files)).strings).toEqual(["👨", "👩"]);
  });

  test("half of RGI_Emoji is an error", async () => {
    await expect(read("16.0.0/RGI_Emoji", singles)).rejects.toThrow("also needs emoji-zwj-sequences.txt");
  });
});

test("forms that spreadsheets and web pages leave", async () => {
  const letter = (name, changes) => ({ "UnicodeData.txt": `${";".repeat(14)}\n${row("0041", name, changes)}\n` });
  expect((await tableOf("17/Name", letter("LETTER\u00A0A"))).get(0x41)).toBe("LETTER A");
  await expect(tableOf("17/gc", letter("A", { 2: "Lu." }))).rejects.toThrow('"Lu." is not a value');
  for (const text of ["0041\tAL", "0041,AL", '"0041";"AL"'])
    await expect(tableOf("16/lb", { "LineBreak.txt": text })).rejects.toThrow(
      "separated by semicolons, and have no quotes",
    );
});
