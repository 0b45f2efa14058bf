import { parse } from "acorn";
import fc from "fast-check";
import { expect, test } from "vitest";
import { toEs5 } from "../../../src/codegen/regex/es5.ts";
import { regexData } from "../../../src/modules/rewrite/regex-data.ts";
import { embeddedSource } from "../../../src/sources/embedded.ts";
import { EMOJI_FILES, memorySource } from "../../helpers/samples.ts";
import { ALPHABET, classTrees, compiler, escaped, sourceOf } from "./support.ts";

const { raw } = String;
const { project, compile } = compiler("16.0.0", { sources: [embeddedSource(), memorySource(EMOJI_FILES)] });
const data = regexData(project, "16.0.0", new Set());

async function lowered(regex) {
  const { source, flags } = await toEs5(regex, data);
  expect(flags).toMatch(/^g?i?m?$/);
  return parse(`/${source}/${flags}`, { ecmaVersion: 5 }).body[0].expression.value;
}

/** Each match with its place and its groups. As ECMA-262 says, and V8 doesn't always, none begins inside a pair. */
function matchesOf(regex, text) {
  const sticky = new RegExp(regex.source, `${regex.flags.replace("g", "")}y`);
  const found = [];
  for (let at = 0; at <= text.length; at += regex.unicode && text.codePointAt(at) > 0xffff ? 2 : 1) {
    sticky.lastIndex = at;
    const match = sticky.exec(text);
    if (match) found.push([at, ...match]);
  }
  return found;
}

test.each([
  [/a\/[😀-😂]+|\u{10000}/gu, raw`/a\x2f(?:\ud83d[\ude00-\ude02])+|\ud800\udc00/g`],
  [/[^\0-\uffff]/u, raw`/[\ud800-\udbff][\udc00-\udfff]/`],
  [/^k$/imu, raw`/^[Kk\u212a]$/m`],
  [/a.[.]\./is, raw`/a[\s\S][.]\./i`],
  [/(a)\1\x30[^\s\S]/u, raw`/(a)(?:\1)0[^\s\S]/`],
])("%s", async (regex, expected) => {
  expect(String(await lowered(regex))).toBe(expected);
});

test.each([
  [raw`\p{L}`, ""],
  [raw`\P{L}`, ""],
  [raw`[^\p{Assigned}a]`, ""],
  [raw`.`, ""],
  [raw`\W`, "i"],
  // The cases of ASCII and Deseret are the same for every engine.
  [raw`[^a-z\u{10400}-\u{10410}]`, "i"],
])("%s with flags %j takes the same of all code points, and never half of one", async (pattern, flags) => {
  const original = await compile(pattern, flags);
  const regex = await lowered(original);
  const wrong = [];
  for (let point = 0; point <= 0x10ffff; point++) {
    const text = String.fromCodePoint(point);
    if (regex.exec(text)?.[0] !== original.exec(text)?.[0]) wrong.push(point);
  }
  expect(wrong.slice(0, 9)).toEqual([]);
});

test("emoji sequences, the longest first", async () => {
  const original = await compile(raw`\p{RGI_Emoji}`);
  const { entries } = (await project.property("16.0.0", "RGI_Emoji")).json;
  const sequences = entries.flatMap(({ sequence }) =>
    sequence ? String.fromCodePoint(...sequence.map((hex) => parseInt(hex, 16))) : [],
  );
  const text = sequences.join("") + sequences.map((each) => each.slice(0, -1)).join(" ");
  const found = matchesOf(await lowered(original), text);
  expect(found).toEqual(matchesOf(original, text));
  expect(found.map(([, match]) => match)).toEqual(expect.arrayContaining(sequences));
});

const { pattern: patterns } = fc.letrec((tie) => ({
  atom: fc.oneof(
    { depthSize: "small" },
    fc.constantFrom(...ALPHABET.filter((each) => each !== "\ude00").map(escaped), ".", raw`\S`, raw`\W`),
    classTrees({ strings: false }).map(sourceOf),
    tie("pattern").map((inner) => `(${inner})`),
  ),
  term: fc.oneof(
    {
      weight: 5,
      arbitrary: fc.tuple(tie("atom"), fc.constantFrom("", "", "*", "+?", "?", "{2}")).map((parts) => parts.join("")),
    },
    fc.constantFrom("^", "$", raw`\b`, raw`\B`),
    fc.tuple(fc.constantFrom("(?=", "(?!"), tie("atom")).map(([open, inner]) => `${open}${inner})`),
  ),
  pattern: fc
    .array(fc.array(tie("term"), { maxLength: 3 }), { minLength: 1, maxLength: 2 })
    .map((alternatives) => alternatives.map((terms) => terms.join("")).join("|")),
}));

/** ES5 can't tell a lone trail surrogate from the half of a pair, except at the start or after a word character. */
const texts = fc
  .array(fc.constantFrom(...ALPHABET, "\n", "😀", "𐐀"), { maxLength: 6 })
  .map((characters) => characters.join(""))
  .filter((text) => !/\W[\udc00-\udfff]/u.test(text));

test("random patterns match at the same places, with the same groups", async () => {
  const flagSets = fc.subarray(["i", "m", "s"]).map((flags) => flags.join(""));
  const property = fc.asyncProperty(
    patterns,
    flagSets,
    fc.array(texts, { minLength: 20 }),
    async (pattern, flags, samples) => {
      const original = await compile(pattern, flags);
      const regex = await lowered(original).catch((error) => {
        expect(error.message).toMatch(/under the flags i and u|lone trail/);
        fc.pre(false);
      });
      for (const text of samples) expect(matchesOf(regex, text), text).toEqual(matchesOf(original, text));
    },
  );
  await fc.assert(property, { seed: 16, numRuns: 300 });
});

test("lone surrogates within a match, and a backreference to one", async () => {
  for (const original of [/^[^a]+$/u, /![^a]/u, /(.)\1/u, /[\ud800-\udbff]/u]) {
    for (const text of ["!\ude00\ud83d", "\ud83d😀", "\ud83d\ud83d", "😀😀"])
      expect(matchesOf(await lowered(original), text)).toEqual(matchesOf(original, text));
  }
});

test.each([
  [/a/y, "the flag y"],
  [/a/du, "the flag d"],
  [/(?<!a)b/, "a lookbehind"],
  [/(?<word>a)/u, "the named group word"],
  [/\ba/iu, raw`\b under the flags i and u`],
  [/(a)\1/iu, raw`the backreference \1`],
  [{ source: "(?i:a)", flags: "u" }, "the modifier (?i:)"],
  [/\p{Cs}/u, "lone trail surrogates"],
])("%s is refused", (regex, message) => expect(toEs5(regex, data)).rejects.toThrow(message));
