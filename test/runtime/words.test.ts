import fc from "fast-check";
import { expect, test } from "vitest";
import { packPagedWords } from "../../src/codegen/pack-words.ts";
import { PAGE, pagedWordReader } from "../../src/runtime/words.ts";

const namesOf = (length) => Array.from({ length }, (_, at) => `SIGN ${"ABC"[at % 3]}-${at}${at % 5 ? "" : " TURNED"}`);

test.each([1, PAGE - 1, PAGE, PAGE + 1, 3 * PAGE])("%i names in pages can be read in any order", (length) => {
  const names = namesOf(length);
  const packed = packPagedWords(names);
  fc.assert(
    fc.property(fc.shuffledSubarray([...names.keys()], { minLength: length }), (order) => {
      expect(order.map(pagedWordReader(...packed))).toEqual(order.map((at) => names[at]));
    }),
    { seed: 1, numRuns: 5 },
  );
});

test("a name needs no page but its own", () => {
  const names = namesOf(3 * PAGE);
  const lastPageOnly = packPagedWords(names).map((texts) => [undefined, undefined, texts[2]]);
  expect(pagedWordReader(...lastPageOnly)(2 * PAGE + 7)).toBe(names[2 * PAGE + 7]);
});
