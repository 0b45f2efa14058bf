import { describe, expect, test } from "vitest";
import { propertyModule, setModule } from "../../src/codegen/module.ts";
import { load, property, run } from "./support.ts";
import { bundle } from "../helpers/build.ts";

const sequence = (points, value = "Y") => ({ sequence: points.split(" "), value });

describe("an enumerated property", () => {
  const json = property(
    [
      [0x41, 0x5a, "upper"],
      [0x61, 0x61, ["z", "lower"]],
    ],
    "other",
    { meta: { note: 1 } },
  );

  test("lists the values that occur, in order and frozen", async () => {
    const { values, get, default: table } = await load(json, "enumerated");
    expect(values).toEqual(["lower", "other", "upper", "z"]);
    expect(table.values).toBe(values);
    expect(Object.isFrozen(values)).toBe(true);
    expect(Object.isFrozen(get(0x61))).toBe(true);
  });

  test("can be spread and taken apart", async () => {
    const { default: table } = await load(json, "enumerated");
    const { get, entries } = { ...table };
    expect(get(0x41)).toBe("upper");
    expect(entries).toBe(table.entries);
    expect(entries).toEqual(json.entries);
  });

  test("is a set too if it has only Y and no default", async () => {
    const { get, has, ranges, default: table } = await load(property([[5, 7, "Y"]]), "enumerated");
    expect([get(5), get(8), has(5), has(8), ranges]).toEqual(["Y", undefined, true, false, [[5, 7]]]);
    expect(table.regex.test("\x06")).toBe(true);
    expect((await load(property([[5, 7, "Y"]], "maybe"), "enumerated")).has).toBeUndefined();
  });
});

test("an integer property lists its values as numbers", async () => {
  const { values } = await load(
    property(
      [
        [1, 1, "230"],
        [2, 2, "9"],
      ],
      "0",
    ),
    "integer",
  );
  expect(values).toEqual([0, 9, 230]);
});

test("a binary property has the set's exports, on its default export too", async () => {
  const module = await load(property([[0x30, 0x39, "Y"]], "N"), "binary");
  expect(Object.keys(module).toSorted()).toEqual(["default", "get", "has", "ranges", "regex"]);
  for (const name of ["get", "has", "ranges", "regex"]) expect(module.default[name]).toBe(module[name]);
  expect(module.regex.flags).toBe("u");
  expect((await load(property([[0x30, 0x39, "N"]], "Y"), "binary")).ranges).toEqual([
    [0, 0x2f],
    [0x3a, 0x10ffff],
  ]);
});

describe("a set", () => {
  test("can be empty", async () => {
    const { has, ranges, regex } = (await run(setModule([]))).default;
    expect([has(0), ranges, regex.test("a"), regex.test("")]).toEqual([false, [], false, false]);
  });

  test("keeps a lead and a trail surrogate apart", async () => {
    const { regex } = await run(
      setModule([
        [0xd83d, 0xd83d],
        [0xde00, 0xde00],
      ]),
    );
    expect(["\ud83d", "\ude00", "😀"].map((text) => regex.test(text))).toEqual([true, true, false]);
  });
});

describe("Hangul syllables", () => {
  test("keep a name that differs from the algorithm's", async () => {
    const json = property(
      [
        [0xac00, 0xac00, "HANGUL SYLLABLE GA"],
        [0xac01, 0xac01, "HANGUL SYLLABLE GAK"],
      ],
      "<none>",
    );
    const { get, lookup, default: table } = await load(json, "name");
    expect([get(0xac00), get(0xac01), get(0xac02)]).toEqual(["HANGUL SYLLABLE GA", "HANGUL SYLLABLE GAK", undefined]);
    expect([lookup("hangul syllable gak"), lookup("hangul syllable gag")]).toEqual([0xac01, undefined]);
    expect(table.entries).toEqual(json.entries);
  });

  test("keep a decomposition that differs from the algorithm's", async () => {
    const rows = [
      [0xac00, 0xac00, ["1100", "1161"]],
      [0xac01, 0xac01, ["1100", "11A8"]],
    ];
    const { get } = await load(property(rows, "<code point>"), "string-map");
    expect([get(0xac00), get(0xac01), get(0xac02)]).toEqual(["\u1100\u1161", "\u1100\u11a8", "\uac02"]);
  });
});

describe("a set of strings", () => {
  const sequences = [sequence("0061 0062"), sequence("0061 0062 0063 0064"), sequence("0078 002A")];
  const json = property([[0x61, 0x62, "Y"]], undefined, { sequences });

  test("has its code points and its sequences", async () => {
    const { has, get, strings, default: table } = await load(json, "strings");
    expect(strings).toEqual(["a", "b", "ab", "abcd", "x*"]);
    expect(["a", "ab", "abc", "x", "", 0x61].map((text) => has(text))).toEqual([
      true,
      true,
      false,
      false,
      false,
      false,
    ]);
    expect(get("abcd")).toBe(true);
    expect(table.strings).toBe(strings);
    expect(JSON.stringify(table)).toBe(JSON.stringify(json));
  });

  test("matches the longest member", async () => {
    const { regex } = await load(json, "strings");
    expect("abcd abc a xx x*".match(new RegExp(regex, "gu"))).toEqual(["abcd", "ab", "a", "x*"]);
    expect("abc".replace(new RegExp(`^${regex.source}bc$`, "u"), "backtracks")).toBe("backtracks");
  });
});

test("sequences give the value of their first entry", async () => {
  const sequences = [sequence("0049", ["first"]), sequence("1F1E6 0301", "flag"), sequence("0049", ["second"])];
  const json = property([], undefined, { sequences });
  const { get, default: table } = await load(json, "sequences");
  expect([get("I"), get("\u{1F1E6}\u0301"), get("J")]).toEqual([["first"], "flag", undefined]);
  expect(JSON.stringify(table)).toBe(JSON.stringify(json));
});

test.each([
  ["integer", "many", "0", 'the value of 0041 is "many", but must be an integer'],
  ["integer", "1", undefined, "the default is absent, but must be an integer"],
  ["rational", "half", "NaN", "must be a number or a fraction"],
  ["point-map", ["0061", "0062"], "<none>", "must be one code point"],
  ["string-map", ["110000"], "<code point>", "must be code points in upper-case hex"],
  ["string-map", ["0061"], ["0020"], 'the default is ["0020"], but must be "<code point>"'],
  ["aliases", ["NUL"], "<none>", "must be aliases with their types"],
  ["strings", "N", undefined, 'must be "Y"'],
  ["sequences", "A", undefined, "the entry for 0041 must have a sequence"],
])("kind %s refuses %j with the default %j", (kind, value, fallback, problem) => {
  const pack = () => propertyModule(property([[0x41, 0x41, value]], fallback), kind);
  expect(pack).toThrow("Test of Unicode 16.0.0: ");
  expect(pack).toThrow(problem);
});

test("an unknown runtime module is an error", async () => {
  const code = 'export * from "virtual:ucd/internal/shared/runtime/more@inner";';
  await expect(bundle(code)).rejects.toThrow('"runtime/more" is no module');
});
