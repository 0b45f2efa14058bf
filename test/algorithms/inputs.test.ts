import { defineProperty } from "vite-plugin-ucd/pipeline";
import { describe, expect, test } from "vitest";
import { KINDS, textModules } from "./support.ts";

const replacing = (name, value, rest) => ({
  routes: [defineProperty({ name, from: [name], value: (read, at) => value(read[name], at), ...rest })],
});

test("a text that is no string is converted, and null and undefined are a TypeError", async () => {
  const { width, ...segmenters } = await textModules("16", [...KINDS, "width"]);
  expect([12345, 12345678901234, true, ["漢", "字"]].map((text) => width.width(text))).toEqual([5, 14, 4, 5]);
  const calls = Object.values(segmenters).flatMap(({ split, count, next, previous, segments }) => [
    split,
    count,
    next,
    (text) => previous(text, 4),
    (text) => [...segments(text)],
  ]);
  for (const call of [...calls, width.width]) {
    expect(call(-123.5)).toEqual(call("-123.5"));
    for (const nothing of [null, undefined]) expect(() => call(nothing)).toThrow(TypeError);
  }
});

test("an offset that is not whole gives one that is", async () => {
  const { next, previous } = (await textModules("16", ["graphemes"])).graphemes;
  expect([1.5, 0.5, -0.5, NaN, 9.5, Infinity].map((start) => next("abcd", start))).toEqual([2, 1, 1, 1, 4, 4]);
  expect([1.5, 0.5, 3.5, NaN, 19.5].map((offset) => previous("abcd", offset))).toEqual([1, 0, 3, 0, 4]);
});

test("an `ambiguous` that is no number of columns is an error that names it", async () => {
  const { width } = (await textModules("16", ["width"])).width;
  for (const ambiguous of ["wide", NaN, -1, {}])
    expect(() => width("a±", { ambiguous }), String(ambiguous)).toThrow("ambiguous must be a number");
  expect([0, 1, 2, undefined].map((ambiguous) => width("a±", { ambiguous }))).toEqual([1, 2, 3, 2]);
});

describe("a long run of ASCII", () => {
  const RUN = "0123456789 ~#";

  test("has the width of its characters, whatever follows it", async () => {
    const { width } = (await textModules("16", ["width"])).width;
    for (const end of ["", "\ufe0f\u20e3", "\u0301", "\x7f", "\n", "漢", "±"]) {
      const widths = [1, 2].map((ambiguous) => width(RUN + end, { ambiguous }) - width(`#${end}`, { ambiguous }));
      expect(widths, end).toEqual([12, 12]);
    }
  });

  test.each([
    ["East_Asian_Width", "W", 14],
    ["General_Category", "Mn", 12],
  ])("follows a tailored %s", async (name, tailored, columns) => {
    const options = replacing(name, (value, at) => (at === 0x35 ? tailored : value));
    expect((await textModules("16", ["width"], options)).width.width(RUN)).toBe(columns);
  });
});

describe("a replaced property", () => {
  test.each([
    ["lines", "Line_Break"],
    ["lines", "General_Category"],
    ["width", "East_Asian_Width"],
  ])("that leaves holes under text/%s is an error: %s", async (module, name) => {
    const options = replacing(name, (value, at) => (at === 0x41 ? undefined : value));
    await expect(textModules("16", [module], options)).rejects.toThrow(`U+0041 has no ${name} class`);
  });

  test("may fill its holes with a default", async () => {
    const options = replacing("Line_Break", (value, at) => (at === 0x41 ? undefined : value), { default: "ID" });
    expect((await textModules("16", ["lines"], options)).lines.split("AAbb")).toEqual(["A", "A", "bb"]);
  });

  test.each([
    ["booleans", (value) => value],
    ["Y and N", (value) => (value ? "Y" : "N")],
    ["Yes alone", (value) => (value ? "Yes" : undefined)],
  ])("that is binary may give %s", async (_name, value) => {
    const { graphemes } = await textModules("16", ["graphemes"], replacing("Extended_Pictographic", value));
    expect(graphemes.count("👩‍👩‍👧")).toBe(1);
  });

  test("that is binary may give nothing else", async () => {
    await expect(textModules("16", ["graphemes"], replacing("Extended_Pictographic", Number))).rejects.toThrow(
      'U+0000 has the Extended_Pictographic class "0", which the rules for Unicode 16.0.0 don\'t know. They know N, Y.',
    );
  });
});
