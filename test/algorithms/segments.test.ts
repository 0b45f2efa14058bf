import fc from "fast-check";
import { describe, expect, test } from "vitest";
import { escaped, expectPieces, expectToFollowRules, KINDS, textModules, textsOf } from "./support.ts";

test.each(KINDS)("text/%s agrees with a direct reading of the rules", (kind) =>
  expectToFollowRules("16.0.0", kind, { runs: kind === "lines" ? 4000 : 1500 }),
);

// ICU has dictionaries for Han, kana and Thai, and its own rules for Hangul words, ":" and "@". These characters have
// none, and the same classes from Unicode 15.1 on.
const COMMON = [
  ["abé", "ABΩ", "019", " ", "\t\u00A0", "\r", "\n", "\u2029", ".", "!?", ",;", "'", '"', "()", "-_"],
  ["\u0301\u20E3", "\u200D", "\u00AD", "אב", "سل", "कष", "्", "ाि", "👩👍", "🏽", "\uFE0F", "🇳🇴"],
].flat();

test.each([
  ["graphemes", "grapheme", ["\u1112", "\u1161", "\u11AB", "하한", "\u0600", "漢", "กำ"]],
  ["words", "word", []],
  ["sentences", "sentence", ["漢。"]],
])("text/%s agrees with Intl.Segmenter", async (kind, granularity, more) => {
  const { split } = (await textModules("16.0.0", [kind]))[kind];
  const segmenter = new Intl.Segmenter("en", { granularity });
  const groups = [...COMMON, ...more].map((group) => Array.from(group, (character) => character.codePointAt(0)));
  const agrees = (text) => {
    const theirs = Array.from(segmenter.segment(text), ({ segment }) => escaped(segment));
    expect(split(text).map(escaped)).toEqual(theirs);
  };
  fc.assert(fc.property(textsOf(groups), agrees), { seed: 29, numRuns: 1000 });
});

test("segments say whether they are words, and whether a line must end", async () => {
  const { words, lines } = await textModules("16.0.0", ["words", "lines"]);
  const wordLike = [...words.segments("can't, 3.5 漢ひก_ 👍")].filter(({ isWordLike }) => isWordLike);
  expect(wordLike.map(({ segment }) => segment)).toEqual(["can't", "3.5", "漢", "ひ", "ก"]);
  expect([...lines.segments("a b\r\n\u2028c")]).toEqual([
    { segment: "a ", index: 0, required: false },
    { segment: "b\r\n", index: 2, required: true },
    { segment: "\u2028", index: 5, required: true },
    { segment: "c", index: 6, required: false },
  ]);
});

test("the edges: no text, offsets outside it, and lone surrogates", async () => {
  const built = await textModules("16.0.0", KINDS);
  for (const { next, previous, ...rest } of Object.values(built)) {
    expectPieces({ next, previous, ...rest }, []);
    expect([next(""), next("a"), next("a", 1), next("a", 5), next("a", -1)]).toEqual([0, 1, 1, 1, 1]);
    expect([-1, 0, 1, 2, Infinity, NaN].map((offset) => previous("a", offset))).toEqual([0, 0, 0, 1, 1, 0]);
  }
  expectPieces(built.graphemes, ["\uDC00", "\uD800\u0301", "\uD83D\uDE00", "\uDE00", "\uD83D"]);
  expect(["a", "b c"].map(built.words.count)).toEqual([1, 3]);
});

describe("the code points that are read", () => {
  /** How many reads a call takes. */
  function readsOf(text, call) {
    let reads = 0;
    call({ length: text.length, slice: () => "", codePointAt: (at) => (reads++, text.codePointAt(at)) });
    return reads;
  }

  test("grow in step with any text", async () => {
    const built = await textModules("16.0.0", KINDS);
    for (const { next, previous, count, split, segments } of Object.values(built)) {
      for (const text of ["\u0301", " ", "🇳", "(", ".", "1", "a", "\u1B05"].flatMap((unit) => [
        unit.repeat(20_000),
        `a. $(${unit.repeat(20_000)}`,
      ])) {
        const calls = [
          count,
          split,
          (spy) => [...segments(spy)],
          (spy) => next(spy, 0),
          (spy) => previous(spy, text.length),
          (spy) => previous(spy, text.length >> 1),
        ];
        expect(Math.max(...calls.map((call) => readsOf(text, call)))).toBeLessThan(text.length * 6);
      }
    }
  });

  test.each([
    "It costs $3.50, e.g. here. Is it (really) so? ",
    "今天天气很好，我们去公园。",
    "आज सुबह से बारिश हो रही है। ",
    "\u1B05\u1B13\u1B38\u1B13\u1B44\u1B13\u1B5E",
    "Yes 👩‍👩‍👧🇳🇴🇸🇪! ",
  ])("by previous don't grow with the text before: %s", async (sentence) => {
    const text = sentence.repeat(5000);
    for (const { previous } of Object.values(await textModules("16.0.0", KINDS))) {
      for (let offset = text.length - 100; offset <= text.length; offset++) {
        expect(readsOf(text, (spy) => previous(spy, offset))).toBeLessThan(400);
      }
    }
  });
});
