import fc from "fast-check";
import { expect, test } from "vitest";
import { setNames } from "../../src/ucd/sets.ts";
import { ALPHABET, classTrees, compiler, sourceOf } from "../codegen/regex/support.ts";
import { officialFolder } from "../helpers/official.ts";

// The engine's own \p is the reference, so the official files must have the engine's version.
const VERSION = `${process.versions.unicode}.0`;
const { project, compile } = compiler(VERSION, { sources: [officialFolder()] });

const points = Array.from({ length: 0x110000 }, (_, point) => String.fromCodePoint(point));
/** Every code point, in two texts, so that no lead surrogate stands before a trail. */
const EVERYTHING = [points.slice(0, 0xdc00).join(""), points.slice(0xdc00).join("")];

/** Where each run of matches starts and ends. */
function runs(regex) {
  return EVERYTHING.map((text) => [...text.matchAll(regex)].map((run) => `${run.index}+${run[0].length}`).join());
}

function isKnown(name) {
  try {
    return Boolean(new RegExp(`\\p{${name}}`, "u"));
  } catch {
    return false;
  }
}

/** The patterns that match other code points than `reference` makes the engine match. */
async function differing(patterns, flags, reference = (pattern) => new RegExp(pattern, `g${flags}v`)) {
  const wrong = [];
  for (const pattern of patterns) {
    // A bound keeps the engine's backtracking stack small.
    const repeated = `${pattern}{1,9999}`;
    if (String(runs(await compile(repeated, `g${flags}`))) !== String(runs(reference(repeated)))) wrong.push(pattern);
  }
  return wrong;
}

const valuesOf = async (name) => setNames(await project.property(VERSION, name));
const loneNames = async () =>
  ["Any", "ASCII", "Assigned", ...(await project.propertyNames(VERSION)), ...(await valuesOf("gc"))].filter(isKnown);

test("binary properties and categories, and their negations, are the engine's at every code point", async () => {
  const names = await loneNames();
  expect(names.length).toBeGreaterThan(85);
  expect(
    await differing(
      names.flatMap((name) => [`\\p{${name}}`, `\\P{${name}}`]),
      "",
    ),
  ).toEqual([]);
});

test.each(["sc", "scx"])("so is every value of %s", async (property) => {
  const names = (await valuesOf(property)).map((value) => `${property}=${value}`).filter(isKnown);
  expect(names.length).toBeGreaterThan(165);
  expect(
    await differing(
      names.map((name) => `\\p{${name}}`),
      "",
    ),
  ).toEqual([]);
});

test("with the flag i they are too", async () => {
  const names = [...(await loneNames()), "sc=Greek", "sc=Cherokee", "scx=Latin", "sc=Inherited"];
  // With the flag v, each negation means what [^\p{…}] does with u. V8 11 lets \P{Lowercase} match "A" with iv.
  const negated = (pattern) => new RegExp(pattern.replace(/^.*[pP](\{.*?\})\]*/, "[^\\p$1]"), "giu");
  expect(
    await differing(
      names.map((name) => `\\p{${name}}`),
      "i",
      (pattern) => new RegExp(pattern, "giu"),
    ),
  ).toEqual([]);
  expect(
    await differing(
      names.map((name) => `\\P{${name}}`),
      "i",
      negated,
    ),
  ).toEqual([]);
  expect(await differing(["[^\\p{Ll}]", "[\\p{Any}--\\p{Lu}]"], "i", negated)).toEqual([]);
  expect(await differing(["\\p{Ll}", "\\P{Ll}", "[^\\p{Lu}]", "[^\\P{Lu}]"], "i")).toEqual([]);
});

test("random set operations are the engine's", async () => {
  const check = async (tree) => {
    const [ours, engine] = [await compile(`^${sourceOf(tree)}$`), new RegExp(`^${sourceOf(tree)}$`, "v")];
    expect(ALPHABET.filter((text) => ours.test(text) !== engine.test(text))).toEqual([]);
  };
  await fc.assert(fc.asyncProperty(classTrees({ strings: false }), check), { seed: 17, numRuns: 500 });
});

test.each([
  "\\p{Basic_Emoji}",
  "\\p{Emoji_Keycap_Sequence}",
  "\\p{RGI_Emoji_Flag_Sequence}",
  "\\p{RGI_Emoji_Modifier_Sequence}",
  "\\p{RGI_Emoji_Tag_Sequence}",
  "\\p{RGI_Emoji_ZWJ_Sequence}",
  "\\p{RGI_Emoji}",
  "[\\p{RGI_Emoji}--\\p{RGI_Emoji_Modifier_Sequence}--\\q{🇩🇪|⌚}]",
  "[\\p{RGI_Emoji}&&\\p{Emoji_Presentation}]",
  "(?<=(\\p{RGI_Emoji})) ",
])("%s finds what the engine finds among all emoji", async (pattern) => {
  const { entries } = (await project.property(VERSION, "RGI_Emoji")).json;
  const sequences = entries.flatMap(({ sequence }) =>
    sequence ? [sequence.map((hex) => points[parseInt(hex, 16)])] : [],
  );
  const cut = sequences.flatMap((sequence) => [sequence, sequence.slice(1), sequence.slice(0, -1)]);
  const text = [...cut.map((sequence) => sequence.join("")), ...points.filter((each) => /\p{Emoji}/u.test(each))].join(
    " ",
  );
  const found = (regex) => [...text.matchAll(regex)].map((match) => `${match.index} ${match}`);
  const expected = found(new RegExp(pattern, "gv"));
  expect(expected.length).toBeGreaterThan(2);
  expect(found(await compile(pattern, "g"))).toEqual(expected);
});
