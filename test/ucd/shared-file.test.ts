import fc from "fast-check";
import { expect, test } from "vitest";
import { findPropertyNames } from "../../src/ucd/aliases.ts";
import { splitLines, withRange } from "../../src/ucd/lines.ts";
import { blocksOf, linesOf } from "../../src/ucd/routes/shared-file.ts";

const aliases = { version: "16.0.0" };
const math = findPropertyNames("Math", aliases);

const LINES = [
  "002B          ; Math # Sm PLUS SIGN",
  "003C..003E    ; Math # Sm [3]",
  "1D400..1D454  ; Math; Y",
  "007C;math",
  "007E;Math",
  "00B1;Maths_Like",
  "0041..005A    ; Cased # L&",
  "0061..007A    ; Cased # L&",
  "00AC          ; Mathematical # Sm",
  "# @missing: 0000..10FFFF; Math; N",
  "# Total",
  "",
];

test("a property has the same lines, whether or not the other rows of its file are split", () => {
  const lines = fc.array(fc.tuple(fc.constantFrom(...LINES), fc.constantFrom(1, 1, 3)), { maxLength: 20 });
  fc.assert(
    fc.property(lines, fc.constantFrom("", "\n"), (repeated, end) => {
      const text = repeated.flatMap(([line, times]) => Array(times).fill(line)).join("\n") + end;
      const split = splitLines(text, "file").map((line) => withRange(line));
      expect(linesOf(blocksOf(text, "file"), math, aliases)).toMatchObject(linesOf(split, math, aliases));
    }),
    { seed: 1, numRuns: 300 },
  );
});

test("a damaged row far into a property's rows is named by its line", () => {
  const text = `${`${LINES[4]}\n`.repeat(1500)}${`${LINES[0]}\n`.repeat(1500)}005A..0041 ; Math # Sm\n`;
  expect(() => linesOf(blocksOf(text, "file"), math, aliases)).toThrow("file:3001: the range 005A..0041 ends before");
});
