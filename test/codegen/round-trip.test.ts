import { isDeepStrictEqual } from "node:util";
import fc from "fast-check";
import { expect, test } from "vitest";
import { propertyModule, setModule } from "../../src/codegen/module.ts";
import { packNumbers, packSequences } from "../../src/codegen/pack-numbers.ts";
import { packWords } from "../../src/codegen/pack-words.ts";
import { readNumbers } from "../../src/runtime/numbers.ts";
import { numberReader } from "../../src/runtime/words.ts";
import { readSequences } from "../../src/runtime/sequences.ts";
import { wordReader } from "../../src/runtime/words.ts";
import { toHex } from "../../src/ucd/runs.ts";
import { load, NO_CODE_POINTS, property, run } from "./support.ts";

const END = 0x110000;
const seeded = (numRuns) => ({ seed: 20240910, numRuns });

const codePoint = fc.oneof(fc.integer({ min: 0, max: END - 1 }), fc.integer({ min: 0xd7fe, max: 0xe001 }));
const anyText = fc.string({
  unit: fc.oneof(
    codePoint.map((point) => String.fromCodePoint(point)),
    fc.constantFrom(...'[]"\\ ,;|~^\n\0a'),
  ),
});
const anyValue = fc.oneof(anyText, fc.array(anyText, { maxLength: 3 }), fc.constantFrom("a", "b", ["a"], '["a"]'));
const capitals = fc.string({ unit: fc.constantFrom(..."AB01 -9(`"), maxLength: 14 });
const maybe = (value) => fc.option(value, { nil: undefined });

/** Rows whose lengths and gaps crowd around the edges of blocks, from either end of the code space. */
function rowsOf(value, longest = 300_000) {
  const size = fc.oneof(
    { weight: 12, arbitrary: fc.constantFrom(0, 0, 0, 1, 2) },
    { weight: 3, arbitrary: fc.constantFrom(254, 255, 256, 511, 512) },
    { weight: 1, arbitrary: fc.nat(longest) },
  );
  const steps = fc.array(fc.tuple(size, size, value), { maxLength: 80, size: "max" });
  return fc.tuple(steps, fc.constantFrom(0, 0xabf0, 0xd700), fc.boolean()).map(([list, start, fromEnd]) => {
    const rows = [];
    let next = start;
    for (const [gap, extra, item] of list) {
      if (next + gap < END) rows.push([next + gap, Math.min(next + gap + extra, END - 1), item]);
      next += gap + extra + 1;
    }
    return fromEnd ? rows.map(([first, last, item]) => [END - 1 - last, END - 1 - first, item]).reverse() : rows;
  });
}

/** The first code point at which `get` is wrong. `read` turns a value of the JSON into what `get` must give. */
function firstFault(get, rows, fallback, read, variesByPoint) {
  let point = 0;
  for (const [first, last, value] of [...rows, [END, END - 1]]) {
    for (const [end, stated] of [
      [first, fallback],
      [last + 1, value],
    ]) {
      for (let right, known = false; point < end; point++) {
        const got = get(point);
        if (known && !variesByPoint && got === right) continue;
        const wanted = read(stated, point);
        if (got !== wanted && !isDeepStrictEqual(got, wanted)) return { point, got, wanted };
        right = got;
        known = true;
      }
    }
  }
}

const asPoints = (value) => value.map((point) => parseInt(point, 16));
const orNone = (value) => (value === "<none>" ? undefined : value);
const KINDS = {
  binary: {
    value: fc.constantFrom("Y", "Y", "N"),
    fallback: fc.constantFrom("N", "N", "Y", undefined),
    read: (value) => value === "Y",
  },
  enumerated: { value: anyValue, fallback: maybe(anyValue), read: (value) => value },
  integer: { value: fc.integer({ min: -5, max: 300 }).map(String), fallback: fc.constant("0"), read: Number },
  rational: {
    value: fc.constantFrom("-1/2", "10", "1/3", "0"),
    fallback: fc.constant("NaN"),
    read: (value) => ({ "-1/2": -0.5, 10: 10, "1/3": 1 / 3, 0: 0 })[value],
  },
  "point-map": {
    value: codePoint.map((point) => [toHex(point)]),
    fallback: fc.constantFrom("<code point>", "<none>"),
    read: (value, point) => (value === "<code point>" ? point : value === "<none>" ? undefined : asPoints(value)[0]),
    varies: true,
    longest: 2000,
  },
  "string-map": {
    value: fc.array(codePoint.map(toHex), { maxLength: 3 }),
    fallback: fc.constant("<code point>"),
    read: (value, point) =>
      value === "<code point>" ? String.fromCodePoint(point) : String.fromCodePoint(...asPoints(value)),
    varies: true,
    longest: 2000,
  },
  text: { value: anyValue, fallback: maybe(fc.oneof(fc.constant("<none>"), anyValue)), read: orNone },
  name: {
    value: fc.oneof(capitals, anyText, fc.constantFrom("SIGN-*", "HANGUL SYLLABLE GA")),
    fallback: fc.constant("<none>"),
    read: (value, point) => (value.endsWith("-*") ? value.slice(0, -1) + toHex(point) : orNone(value)),
    varies: true,
    longest: 2000,
  },
  aliases: {
    value: fc.array(
      anyText.map((alias) => `${alias};figment`),
      { minLength: 1, maxLength: 3 },
    ),
    fallback: fc.constant("<none>"),
    read: (value) => (orNone(value) ?? []).map((row) => ({ alias: row.slice(0, -8), type: "figment" })),
  },
};
const sequences = fc.array(
  fc.record(
    { sequence: fc.array(codePoint.map(toHex), { minLength: 1, maxLength: 4 }), value: anyValue },
    { noNullPrototype: true },
  ),
  { maxLength: 3 },
);

test.each(Object.entries(KINDS))(
  "any %s table survives packing",
  async (kind, { value, fallback, read, varies, longest }) => {
    const check = async (rows, otherwise, more) => {
      const json = property(rows, otherwise, { sequences: more });
      const module = await load(json, kind);
      expect(JSON.stringify(module.default)).toBe(JSON.stringify(json));
      expect(firstFault(module.get, rows, otherwise, read, varies)).toBeUndefined();
      for (const input of NO_CODE_POINTS) {
        expect(module.get(input)).toEqual(kind === "string-map" ? "" : read(otherwise, input));
      }
      if (kind === "binary") expect(firstFault(module.has, rows, otherwise, read)).toBeUndefined();
    };
    await fc.assert(fc.asyncProperty(rowsOf(value, longest), fallback, sequences, check), seeded(varies ? 12 : 25));
  },
);

test("any set survives packing", async () => {
  const check = async (rows) => {
    const { has, ranges, regex } = await run(setModule(rows.map(([first, last]) => [first, last])));
    const merged = property(rows).entries.map(({ range, codePoint: one }) =>
      asPoints((range ?? `${one}..${one}`).split("..")),
    );
    expect(ranges).toEqual(merged);
    expect(firstFault(has, rows, "N", (value) => value === "Y")).toBeUndefined();
    for (const edge of merged.flatMap(([first, last]) => [first - 1, first, last, last + 1])) {
      if (edge >= 0 && edge < END) expect(regex.test(String.fromCodePoint(edge))).toBe(has(edge));
    }
  };
  await fc.assert(fc.asyncProperty(rowsOf(fc.constant("Y")), check), seeded(30));
});

test.each([255, 256, 257, 65_535, 65_536, 70_000])("a table of %i distinct values survives packing", async (count) => {
  // Spread so that the longer ones also have more than 256 distinct blocks, and ending with values seen before.
  const rows = Array.from({ length: count + 50 }, (_, at) => [at * 3, at * 3 + 1, `v${at % count}`]);
  const json = property(rows, "none");
  for (const kind of ["enumerated", "text"]) {
    const module = await load(json, kind);
    expect(firstFault(module.get, rows, "none", (value) => value)).toBeUndefined();
    expect(JSON.stringify(module.default) === JSON.stringify(json)).toBe(true);
  }
});

test("a table in which no two blocks are alike survives packing", async () => {
  const rows = Array.from({ length: END >> 8 }, (_, block) => [
    block << 8,
    (block << 8) + (block % 200),
    `v${block % 199}`,
  ]);
  expect(firstFault((await load(property(rows), "enumerated")).get, rows, undefined, (value) => value)).toBeUndefined();
});

test("any table of whole columns survives packing", async () => {
  const check = async (places) => {
    const rows = places.map(([first, last, value]) => [first * 16, last * 16 + 15, value]);
    const tail = Array.from({ length: 21 }, (_, at) => [END - 336 + at * 16, END - 321 + at * 16, `tail ${at}`]);
    const all = [...rows.filter(([, last]) => last < END - 336), ...tail];
    const json = property(all, "none");
    const code = propertyModule(json, "enumerated");
    expect(code).toContain("columnGetter");
    const module = await run(code);
    expect(JSON.stringify(module.default)).toBe(JSON.stringify(json));
    expect(firstFault(module.get, all, "none", (value) => value)).toBeUndefined();
    expect(NO_CODE_POINTS.filter((input) => module.get(input) !== "none")).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(rowsOf(fc.constantFrom("a", "b", "c"), 5000), check), seeded(12));
});

test("lists that share their members survive packing, frozen", async () => {
  const members = ["Latin", "", "two words", "a,b", "__proto__", "Greek", "Han", "Thai"];
  const rows = Array.from({ length: 255 }, (_, at) => [at, at, members.filter((_, bit) => at & (1 << bit))]);
  const json = property(rows, ["Unknown"]);
  const code = propertyModule(json, "enumerated");
  expect(code).toContain("listsOf");
  const module = await run(code);
  expect(JSON.stringify(module.default)).toBe(JSON.stringify(json));
  expect(firstFault(module.get, rows, ["Unknown"], (value) => value)).toBeUndefined();
  expect(Object.isFrozen(module.get(7))).toBe(true);
});

test("any numbers and sequences survive packing, in characters that need no escape", () => {
  fc.assert(
    fc.property(fc.array(fc.oneof(fc.nat(1000), fc.nat(2 ** 32 - 1))), (numbers) => {
      expect(readNumbers(packNumbers(numbers))).toEqual(numbers);
      expect(numbers.map(numberReader(packNumbers(numbers)))).toEqual(numbers);
      expect(packNumbers(numbers)).toMatch(/^[#-[a-~]*$/);
    }),
    seeded(300),
  );
  fc.assert(
    fc.property(fc.array(fc.array(fc.integer({ min: -END, max: END }))), (lists) => {
      expect(readSequences(packSequences(lists))).toEqual(lists);
    }),
    seeded(300),
  );
});

test("any upper-case names survive packing, read in any order", () => {
  const word = fc.oneof(capitals, fc.constantFrom("LETTER", "SIGN", "A-09", "A-10", "-A", "99999999999999999999"));
  const name = fc.array(word, { maxLength: 5 }).map((words) => words.join(" "));
  fc.assert(
    fc.property(fc.array(name, { minLength: 1, maxLength: 300, size: "max" }), fc.nat(), (names, start) => {
      const read = wordReader(...packWords(names));
      expect(read(start % names.length)).toBe(names[start % names.length]);
      expect(names.map((_, at) => read(at))).toEqual(names);
    }),
    seeded(100),
  );
});
