import { expect, test } from "vitest";
import { bundle } from "../helpers/build.ts";

let names;
async function load() {
  const entry = `export { get, lookup } from "virtual:ucd/16.0.0/Name";
    export { get as aliasesOf } from "virtual:ucd/16.0.0/Name_Alias";`;
  return (names ??= (await bundle(entry, { assets: false })).exports);
}

test("every name and alias leads back to its code point", async () => {
  const { get, lookup, aliasesOf } = await load();
  const faults = [];
  let count = 0;
  for (let codePoint = 0; codePoint <= 0x10ffff; codePoint++) {
    for (const name of [get(codePoint), ...aliasesOf(codePoint).map(({ alias }) => alias)]) {
      if (name === undefined) continue;
      count++;
      if (lookup(name) !== codePoint || lookup(name.toLowerCase().replaceAll(" ", "_")) !== codePoint)
        faults.push(name);
    }
  }
  expect(faults).toEqual([]);
  expect(count).toBeGreaterThan(154_998);
});

test.each([
  ["zero-width space", 0x200b],
  ["  ZeroWidth_Space\t", 0x200b],
  ["hyphen minus", 0x2d],
  ["nbsp", 0xa0],
  ["Hangul Syllable Bwelg", 0xbdc1],
  ["cjk unified ideograph 4e00", 0x4e00],
  ["CJKUNIFIEDIDEOGRAPH2A6DF", 0x2a6df],
  ["hangul jungseong o-e", 0x1180],
  ["HANGULJUNGSEONGO-E ", 0x1180],
  ["hangul jungseong o e", 0x116c],
  ["hangul-jungseong-oe", 0x116c],
  ["hangul jungseong oeo", 0x117f],
  ["tibetan letter -a", 0xf60],
  ["tibetan letter-a", 0xf68],
  ["tibetan mark tsa -phru", 0xf39],
])("%j is found", async (name, codePoint) => {
  expect((await load()).lookup(name)).toBe(codePoint);
});

test.each([
  "",
  "zero -width space",
  "CJK UNIFIED IDEOGRAPH-0041",
  "CJK UNIFIED IDEOGRAPH-04E00",
  "CJK UNIFIED IDEOGRAPH-2A6E0",
  "CJK UNIFIED IDEOGRAPH-*",
  "TANGUT IDEOGRAPH-4E00",
  "HANGUL SYLLABLE X",
  "__proto__",
  undefined,
  65,
])("%j is no name", async (name) => {
  expect((await load()).lookup(name)).toBeUndefined();
});
