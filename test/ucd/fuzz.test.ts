import fc from "fast-check";
import { expect, test } from "vitest";
import { builtinRoute, definePipeline } from "vite-plugin-ucd/pipeline";
import { LINE_BREAK, memorySource, unicodeDataRow as row } from "../helpers/samples.ts";

const SAMPLES = [
  ["LineBreak.txt", LINE_BREAK, ["Line_Break"]],
  [
    "UnicodeData.txt",
    [
      row("0041", "LATIN CAPITAL LETTER A", { 2: "Lu", 13: "0061" }),
      row("00BD", "VULGAR FRACTION ONE HALF", { 2: "No", 5: "<fraction> 0031 2044 0032" }),
      row("0301", "COMBINING ACUTE ACCENT", { 2: "Mn", 3: "230" }),
      row("4E00", "<CJK Ideograph, First>"),
      row("9FFF", "<CJK Ideograph, Last>"),
      row("AC00", "<Hangul Syllable, First>"),
      row("AC1F", "<Hangul Syllable, Last>"),
    ].join("\n"),
    [
      "General_Category",
      "Name",
      "Decomposition_Mapping",
      "Decomposition_Type",
      "Canonical_Combining_Class",
      "Simple_Lowercase_Mapping",
    ],
  ],
  [
    "DerivedNormalizationProps.txt",
    "00AD ; NFKC_CF; # empty\n00DF ; NFKC_CF; 0073 0073\n00C0..00C5 ; NFD_QC; N\n0958 ; Expands_On_NFC\n",
    ["NFKC_Casefold", "NFD_Quick_Check", "Expands_On_NFC"],
  ],
  [
    "extracted/DerivedNumericValues.txt",
    "00BD ; 0.5 ; ; 1/2\n0F33 ; -0.5 ; ; -1/2\n0661 ; 1.0 ; ; 1\n",
    ["Numeric_Value"],
  ],
  [
    "SpecialCasing.txt",
    "00DF; 00DF; 0053 0073; 0053 0053;\n0130; 0069; 0130; 0130; tr;\n0130; 0069; 0130; 0130; az;\n",
    ["Special_Casing"],
  ],
  [
    "Unihan_Readings.txt",
    "U+4E00\tkMandarin\tyi\nU+4E0A\tkMandarin\tshang\nU+4E0A\tkCantonese\tsoeng5\n",
    ["kMandarin"],
  ],
];

const run = (path, content, names) =>
  definePipeline({
    versions: ["16.0.0"],
    routes: names.map(builtinRoute),
    inputs: [memorySource({ [path]: content })],
  }).run();

const ENCODINGS = [
  (text) => Buffer.from(text),
  (text) => Buffer.from(`\uFEFF${text}`),
  (text) => Buffer.from(text, "latin1"),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le"),
  (text) => Buffer.from(`\uFEFF${text}`, "utf16le").swap16(),
];

test.each(SAMPLES)("%s re-spelt in any harmless way gives the same output", async (path, text, names) => {
  const clean = await run(path, text, names);
  expect([clean.errors, clean.data.length]).toEqual([[], names.length]);
  const lines = text.trimEnd().split("\n");
  const rows = lines.filter((line) => !line.startsWith("#"));
  const respelling = fc.record({
    order: fc.shuffledSubarray(rows, { minLength: rows.length }),
    lineEnd: fc.constantFrom("\n", "\r\n", "\r", "\n\n", " \n\t\n", "\n# é\n"),
    separator: fc.constantFrom(";", " ; ", "\t;\t"),
    lowerCase: fc.boolean(),
    finalNewline: fc.boolean(),
    encode: fc.constantFrom(...ENCODINGS),
  });
  const property = fc.asyncProperty(
    respelling,
    async ({ order, lineEnd, separator, lowerCase, finalNewline, encode }) => {
      const spelt = order.map((line) =>
        line.replaceAll(";", separator).replace(/\b[0-9A-F]{4,6}\b/g, (hex) => (lowerCase ? hex.toLowerCase() : hex)),
      );
      const content =
        [...lines.filter((line) => line.startsWith("#")), ...spelt].join(lineEnd) + (finalNewline ? lineEnd : "");
      const { data, errors } = await run(path, encode(content), names);
      expect(errors).toEqual([]);
      expect(JSON.stringify(data)).toBe(JSON.stringify(clean.data));
    },
  );
  await fc.assert(property, { seed: 44, numRuns: 60 });
});

test.each(SAMPLES)(
  "%s with random damage gives a result, or an error with file and line",
  async (path, text, names) => {
    const insertion = fc.oneof(
      fc.uint8Array({ maxLength: 3 }),
      fc.constantFrom(";", "..", "\n", "#", "<", "FFFFFF", " ").map((piece) => Buffer.from(piece)),
    );
    const edits = fc.array(fc.tuple(fc.nat(text.length), fc.nat(6), insertion), { minLength: 1, maxLength: 4 });
    let refused = 0;
    const property = fc.asyncProperty(edits, async (changes) => {
      const damaged = changes.reduce(
        (bytes, [at, cut, added]) => Buffer.concat([bytes.subarray(0, at), added, bytes.subarray(at + cut)]),
        Buffer.from(text),
      );
      for (const { error, message } of (await run(path, damaged, names)).errors) {
        refused++;
        expect(error.name).toBe("DataError");
        // Only a fault of the whole file has no line.
        expect(message).toMatch(
          new RegExp(`^ucd/${path}(?::\\d+: |: (?:this looks like|the header says|the file has no data rows))`),
        );
      }
    });
    await fc.assert(property, { seed: 44, numRuns: 300 });
    expect(refused).toBeGreaterThan(30);
  },
);
