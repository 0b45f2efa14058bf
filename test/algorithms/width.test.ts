import fc from "fast-check";
import { expect, test } from "vitest";
import { edgesByKey, escaped, textModules, textsOf } from "./support.ts";

/** A text, its columns, and those where ambiguous characters are wide if that differs. */
const CASES = [
  ["", 0],
  ["plain text", 10],
  ["漢字ＡＢ", 8],
  ["\u2764\uFE0F", 2],
  ["\u2764", 1],
  ["e\u0301", 1],
  ["\u1112\u1161\u11AB", 2],
  ["\uD55C", 2],
  ["\u115F\u1161", 2],
  ["\u115F", 0],
  ["\uFF76\uFF9E", 2],
  ["\u200B", 0],
  ["\u0301", 0],
  ["\u0007", 0],
  ["\t\r\n\u00AD", 0],
  ["\u00B1", 1, 2],
  ["\uD800", 1, 2],
  ["\u00AE\uFE0F", 2],
  ["🇳🇴🇸", 4],
  ["1\uFE0F\u20E3", 2],
  ["1\u20E3", 1],
  ["👩‍👩‍👧", 2],
  ["\u{1F3F3}\u200D\u{1F308}", 2],
  ["\u261D🏽", 2],
  ["👍🏽🏽", 4],
  ["a🏽", 3],
  ["\u231A\uFE0E", 1],
  ["👍\uFE0E", 2],
  ["क्षि", 3],
  ["क्\u200Dष", 1],
  ["น้ำ", 2],
  ["\u0600\u0661", 2],
  ["\u070F\u0710", 1],
];

test("the widths of docs/text.md", async () => {
  const { width } = (await textModules("16.0.0", ["width"])).width;
  expect(CASES.map(([text]) => [escaped(text), width(text), width(text, { ambiguous: 2 })])).toEqual(
    CASES.map(([text, narrow, wide = narrow]) => [escaped(text), narrow, wide]),
  );
  expect(["±", "±±"].map(width)).toEqual([1, 2]);
  expect(width("±", {})).toBe(1);
});

test("each code point alone has the width that its properties give", async () => {
  const properties = ["ea", "gc", "DI", "PCM", "EPres"];
  const { width, ea, gc, DI, PCM, EPres } = await textModules("16.0.0", ["width"], { properties });
  const wrong = [];
  for (let point = 0; point <= 0x10ffff; point++) {
    const isInvisible = DI(point) || (/Cc|Cf|Mn|Me/.test(gc(point)) && (!PCM(point) || point === 0x70f));
    const isWide = ea(point) === "W" || ea(point) === "F" || EPres(point);
    const wanted = isInvisible ? 0 : isWide ? 2 : ea(point) === "A" || gc(point) === "Cs" ? 3 : 1;
    if (width.width(String.fromCodePoint(point), { ambiguous: 3 }) !== wanted) wrong.push(point);
  }
  expect(wrong.slice(0, 20)).toEqual([]);
});

test("a text is as wide as its grapheme clusters together", async () => {
  const properties = ["GCB", "InCB", "ea", "Emoji", "EPres", "EBase"];
  const { width, graphemes, ...getters } = await textModules("16.0.0", ["width", "graphemes"], { properties });
  const keyOf = (point) => properties.reduce((key, name) => key + getters[name](point), "");
  const groups = [...edgesByKey(keyOf).values(), [0xfe0e], [0xfe0f], [0x200d]];
  const addsUp = (text, ambiguous) => {
    const parts = graphemes.split(text).map((cluster) => width.width(cluster, { ambiguous }));
    expect(Math.min(0, ...parts)).toBe(0);
    expect(width.width(text, { ambiguous })).toBe(parts.reduce((sum, part) => sum + part, 0));
  };
  fc.assert(fc.property(textsOf(groups), fc.constantFrom(1, 2), addsUp), { seed: 11, numRuns: 2000 });
});
