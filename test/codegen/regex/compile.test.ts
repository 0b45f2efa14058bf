import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { EMOJI_FILES, memorySource } from "../../helpers/samples.ts";
import { embeddedSource } from "../../../src/sources/embedded.ts";
import { ALPHABET, classTrees, compiler, escaped, isMember, sourceOf, texts } from "./support.ts";

const { raw } = String;
const { literal, compile } = compiler("16.0.0", { sources: [embeddedSource(), memorySource(EMOJI_FILES)] });
const SEEDED = { seed: 16, numRuns: 400 };

test.each([
  [raw`\p{AHex}+`, "", raw`/[0-9A-Fa-f]+/u`],
  [raw`\P{ascii hex-digit}`, "yg", raw`/[^0-9A-Fa-f]/guy`],
  [raw`\p{AHex=No}\p{ AHex = T }`, "v", raw`/[^0-9A-Fa-f][0-9A-Fa-f]/u`],
  [raw`\p{Any}\P{Any}\p{ASCII}`, "", raw`/[^][][\x00-\x7f]/u`],
  [raw`\p{Zl}\p{lb=ZWJ}\p{RI}`, "", raw`/[\u2028][\u200d][\u{1f1e6}-\u{1f1ff}]/u`],
  [raw`[\p{ccc=240}\p{nv=-1/2}]`, "", raw`/[\u0345\u0f33]/u`],
  [raw`[\p{L}&&\p{ASCII}]`, "i", raw`/[A-Za-z\u017f\u212a]/iu`],
  [raw`\P{ASCII}[\q{S|AB}]`, "i", raw`/[^\x00-\x7f\u017f\u212a](?:ab|[Ss\u017f])/iu`],
  [raw`[\q{ab|ac|abd|xb|xc|xbd|z|}]`, "", raw`/(?:[ax](?:bd?|c)|[z]|)/u`],
  [raw`(?<=[\q{ab|b|cab}](?=[\q{ab|abc}]))`, "", raw`/(?<=(?:c?ab|[b])(?=(?:abc?)))/u`],
  [raw`^(?<n>[a-z\d]é)\k<n>\1\b.{2,}?$`, "dms", raw`/^(?<n>[a-z\d]é)\k<n>\1\b.{2,}?$/dmsu`],
  [raw`[\&\-\!\/]/\\p\{L\}`, "", raw`/[\x26\-\x21\/]\/\\p\{L\}/u`],
  ["\\`[\\`]\r\n\u2028\0\ud800", "", raw`/\x60[\x60]\x0a\u2028\x00\u{d800}/u`],
  [raw`[(/-][\p{Zl}|]`, "u", raw`/[(\/-][\x7c\u2028]/u`],
  [raw`(?i:[[k]](?-i:[[k]]))[[k]]`, "", raw`/(?i:[Kk\u212a](?-i:[k]))[k]/u`],
  ["", "", "/(?:)/u"],
])("%j with flags %j", async (pattern, flags, expected) => {
  expect(await literal(pattern, flags)).toBe(expected);
});

test("a name alone is a category before it is a property", async () => {
  expect(await literal(raw`\p{Sc}\p{Cf}\p{LC}\p{Letter}\P{Assigned}`)).toBe(
    await literal(raw`\p{gc=Sc}\p{gc=Cf}[\p{Lu}\p{Ll}\p{Lt}]\p{General_Category=L}\p{Cn}`),
  );
});

test("the version decides, not the engine", async () => {
  const letter = await compile(raw`\p{L}`);
  // U+1C89 came with Unicode 16.0, and U+A7CE with 17.0.
  expect([letter.test("\u1c89"), letter.test("\ua7ce")]).toEqual([true, false]);
  // Unicode 17.0 gives U+A7D3 a capital, which 16.0 counts among the unassigned.
  expect((await compile(raw`\P{Ll}|\p{Cn}`, "i")).test("\ua7d3")).toBe(false);
});

test("Script_Extensions has the code points whose list has the script", async () => {
  expect((await compile(raw`[\p{scx=Hira}--\p{sc=Hira}]`, "g"))[Symbol.match]("あーア")).toEqual(["ー"]);
});

test("emoji sequences match longest first, and backtrack", async () => {
  expect("👨‍👦👨🏻👨#️⃣#©".match(await compile(raw`\p{RGI_Emoji}`, "g"))).toEqual(["👨‍👦", "👨🏻", "👨", "#️⃣"]);
  expect((await compile(raw`^(\p{RGI_Emoji})\u200d`)).exec("👨‍👦")[1]).toBe("👨");
  expect("👨‍👦⌚".match(await compile(raw`[\p{RGI_Emoji}--\q{👨‍👦}--⌚]`, "g"))).toEqual(["👨"]);
});

test("lone surrogates stay apart", async () => {
  const either = await compile(raw`^[[\ud83d][\ude00]]$`);
  expect(["\ud83d", "\ude00", "😀"].map((text) => either.test(text))).toEqual([true, true, false]);
  for (const pattern of [raw`\ud83d[[\ude00]]`, raw`[\q{\u{d83d}\u{de00}}]`, "\ud83d\\ude00", raw`\p{Cs}`]) {
    expect((await compile(pattern)).test("😀")).toBe(false);
  }
  expect((await compile(raw`^[[\ud83d\ude00]]$`)).test("😀")).toBe(true);
});

test("the flag u brings its own rule for negation under i", async () => {
  for (const pattern of [raw`\P{Ll}`, raw`[^\P{Ll}]`, raw`[^\p{Ll}\W]`, raw`[\P{Lu}\d]`]) {
    const [ours, engine] = [await compile(pattern, "iu"), new RegExp(pattern, "iu")];
    expect(ALPHABET.filter((text) => ours.test(text))).toEqual(ALPHABET.filter((text) => engine.test(text)));
  }
  expect((await compile(raw`\P{Ll}`, "i")).test("a")).toBe(false);
});

test.each(["d", "s", "w", "D", "S", "W"])("\\%s is the engine's in a set operation", async (letter) => {
  const all = Array.from({ length: 0x10000 }, (_, point) => String.fromCharCode(point));
  for (const flags of ["", "i"]) {
    const [ours, engine] = [await compile(`[\\${letter}--[]]`, flags), new RegExp(`\\${letter}`, `${flags}u`)];
    expect(all.filter((text) => ours.test(text) !== engine.test(text))).toEqual([]);
  }
});

test.each([
  [raw`ab\p{Line_Brake=AL}`, 2, 'has no property "Line_Brake". Did you mean "Line_Break"?'],
  [raw`\p{L}\p{sc=Latni}`, 5, 'has no value "Latni". Did you mean "Latin"'],
  [raw`\p{Leter}`, 0, 'has no property "Leter". Did you mean "Letter"?'],
  [raw`\p{Alphabetc}`, 0, 'Did you mean "Alphabetic"?'],
  [raw`\p{Katakana}`, 0, raw`Write \p{Script=Katakana}`],
  [raw`\p{lb}`, 0, raw`Line_Break is not binary, so it needs a value, as in \p{Line_Break=`],
  [raw`\p{Name=SPACE}`, 0, "Name has no value sets"],
  [raw`\p{Case_Folding}`, 0, "Case_Folding has no value sets"],
  [raw`\p{}`, 0, "lacks a name"],
  [raw`\p{sc=}`, 0, "lacks a value"],
  [raw`a\P{RGI_Emoji}`, 1, "can't be negated"],
  [raw`[^\p{RGI_Emoji}]`, 16, "negated character class may contain strings"],
  [raw`\p{Alphabetic}**`, 15, "Invalid pattern: nothing to repeat."],
  [raw`\p{Alphabetic}(a`, 16, "unterminated group"],
  [raw`\p{L`, 4, "invalid property name"],
  [raw`[a(]`, 2, 'or give the flag "u"'],
])("%s is refused", async (pattern, offset, message) => {
  await expect(literal(pattern)).rejects.toMatchObject({ offset, message: expect.stringContaining(message) });
});

describe.each(["", "i"])("random classes with flags %j", (flags) => {
  test("have the members that the standard gives them", async () => {
    const check = async (tree) => {
      const regex = await compile(`^${sourceOf(tree)}$`, flags);
      expect(ALPHABET.filter((text) => regex.test(text) !== isMember(tree, text, flags))).toEqual([]);
    };
    await fc.assert(fc.asyncProperty(classTrees({ strings: false }), check), SEEDED);
  });

  test("match their longest string, ahead and behind", async () => {
    const stringsIn = (node) => node.strings ?? node.operands?.flatMap(stringsIn) ?? [];
    const check = async (tree, filler) => {
      const ahead = await compile(`^(${sourceOf(tree)})`, flags);
      const behind = await compile(`(?<=(${sourceOf(tree)}))$`, flags);
      for (const text of stringsIn(tree).flatMap((each) => [each + filler, filler + each, each.toUpperCase()])) {
        const points = [...text];
        const longest = (parts) => [...parts, ""].find((part) => isMember(tree, part, flags));
        expect(ahead.exec(text)?.[1]).toBe(
          longest(points.map((_, at) => points.slice(0, points.length - at).join(""))),
        );
        expect(behind.exec(text)?.[1]).toBe(longest(points.map((_, at) => points.slice(at).join(""))));
      }
    };
    await fc.assert(fc.asyncProperty(classTrees({ strings: true }), texts(2), check), SEEDED);
  });
});

test("random sets of overlapping strings backtrack as a list sorted by length does", async () => {
  const word = (maxLength) => fc.string({ unit: fc.constantFrom(..."ab😀"), maxLength });
  const shapes = ["(X)(X)$", "^(X)+?(X)a", "(X){2}", "(?<=^(X)(X))", "(?<=a(X)*)b", "(?<!X)(X)"];
  const check = async (words, shape, inputs) => {
    const sorted = words.toSorted((a, b) => [...b].length - [...a].length).map(escaped);
    const ours = await compile(shape.replaceAll("X", `[\\q{${words.join("|")}}]`));
    const plain = new RegExp(shape.replaceAll("X", `(?:${sorted.join("|")})`), "u");
    for (const input of inputs) expect(ours.exec(input)).toEqual(plain.exec(input));
  };
  const words = fc.array(word(4), { minLength: 1, maxLength: 10 });
  await fc.assert(
    fc.asyncProperty(words, fc.constantFrom(...shapes), fc.array(word(7), { minLength: 8 }), check),
    SEEDED,
  );
});

test("random text is refused or accepted as the engine does, and then means the same", async () => {
  const tokens = [
    ..."[]()^$-&|/*+?.ab1\n",
    "--",
    "&&",
    "[^",
    "(?:",
    "(?<=",
    "{2}",
    "\\",
    "\\q{",
    "}",
    "\\p{Lu}",
    "\\P{L}",
  ];
  const check = async (parts, flags, input) => {
    const pattern = parts.join("");
    const ours = await compile(pattern, flags).catch((error) => error);
    const engine = await (async () => new RegExp(pattern, flags))().catch((error) => error);
    if (engine instanceof Error) expect(ours).toHaveProperty("offset");
    else expect(ours.exec(input)).toEqual(engine.exec(input));
  };
  const input = fc.string({ unit: fc.constantFrom(..."abA1-&/\n") });
  const parts = fc.array(fc.constantFrom(...tokens), { maxLength: 6 });
  await fc.assert(fc.asyncProperty(parts, fc.constantFrom("u", "v"), input, check), { ...SEEDED, numRuns: 5000 });
});
