import { existsSync } from "node:fs";
import { join } from "node:path";
import { expect, test } from "vitest";
import { tempDir } from "../helpers/files.ts";
import { LINE_BREAK } from "../helpers/samples.ts";
import { cli, complaint, output, pipelineOf, projectWith, result } from "./support.ts";

test("properties lists built-in properties and the project's own", async () => {
  const { root } = projectWith({ offline: true }, { "a.ucd-pipeline.ts": pipelineOf("mine", "Mine") });
  expect(await output(root, "properties")).toMatch(/^Line_Break +lb +enumerated +LineBreak\.txt$/m);
  const { version, properties } = await result(root, "properties 16");
  expect(version).toBe("16.0.0");
  expect(properties).toContainEqual({ name: "Mine", aliases: [], kind: null, file: null, route: "mine" });
  expect(properties).toContainEqual(expect.objectContaining({ name: "kIICore", file: "Unihan.zip" }));
  expect(properties.filter(({ kind, route }) => !kind && !route)).toEqual([]);
});

test("the default version is the project's newest, and one that no source has is an error", async () => {
  const files = { "up/17.0.0/LineBreak.txt": LINE_BREAK.replace("16.0.0", "17.0.0") };
  const { root } = projectWith({ sources: ["up"], versions: ["17", "8"] }, files);
  expect(await output(root, "inspect A")).toBe("U+0041 A in Unicode 17.0.0\n  Line_Break  AL\n");
  expect(await complaint(root, "properties 15.1")).toContain("No source has Unicode 15.1.0");
});

test("inspect shows every kind of value, needs no request, and locks nothing", async () => {
  const { root } = projectWith({ offline: true, lockfile: "frozen" });
  const of = async (text) => (await result(root, `inspect ${text}`)).characters.map(({ properties }) => properties);
  expect(await of("ß")).toMatchObject([
    {
      Name: "LATIN SMALL LETTER SHARP S",
      General_Category: "Ll",
      Lowercase: true,
      Dash: false,
      Case_Folding: "U+0073 U+0073",
      Simple_Uppercase_Mapping: "U+00DF",
      Bidi_Mirroring_Glyph: null,
      Numeric_Value: null,
      Script_Extensions: ["Latin"],
    },
  ]);
  expect(await of("u+ac01 -p na -p dm")).toEqual([
    { Name: "HANGUL SYLLABLE GAG", Decomposition_Mapping: "U+AC00 U+11A8" },
  ]);
  expect(await of("0x4E00 -p na")).toEqual([{ Name: "CJK UNIFIED IDEOGRAPH-4E00" }]);
  expect(await of("½\u0301 -p nv -p ccc")).toEqual([
    { Numeric_Value: "1/2", Canonical_Combining_Class: "0" },
    { Numeric_Value: null, Canonical_Combining_Class: "230" },
  ]);

  const text = await output(root, "inspect U+001B");
  expect(text).toMatch(/^U\+001B in Unicode 16\.0\.0\n.*Name_Alias +ESCAPE;control, ESC;abbreviation\n/s);
  expect(text).not.toMatch(/Dash|<none>/);
  expect(existsSync(join(root, ".ucd"))).toBe(false);
});

test.each([
  ["-", "002D"],
  ["0", "0030"],
  [" ", "0020"],
])("inspect takes %j for a character, even after a flag", async (text, hex) => {
  const { characters } = JSON.parse(await output(tempDir(), ["inspect", "--offline", "--json", text, "-p", "Dash"]));
  expect(characters).toEqual([{ codePoint: `U+${hex}`, character: text, properties: { Dash: text === "-" } }]);
});

test.each([
  ["1f600", 2, "Write a code point as U+1F600"],
  ["U+110000", 2, "past the last code point"],
  ["a -p Scrpt", 1, 'Did you mean "Script"?'],
])("inspect refuses %s", async (line, code, message) => {
  expect(await complaint(tempDir(), `inspect --offline ${line}`, code)).toContain(message);
});

test("offline, inspect shows what is at hand of another version", async () => {
  const { root } = projectWith(
    { offline: true },
    { ".ucd/17.0.0/LineBreak.txt": LINE_BREAK.replace("16.0.0", "17.0.0") },
  );
  expect(await cli(root, "inspect A -u 17")).toEqual({
    code: 0,
    stdout: "U+0041 A in Unicode 17.0.0\n  Line_Break  AL\n",
    stderr: expect.stringContaining("Pass --online"),
  });
});
