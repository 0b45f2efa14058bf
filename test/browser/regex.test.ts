import fc from "fast-check";
import { afterAll, beforeAll, expect, test } from "vitest";
import { ALPHABET, classTrees, compiler, sourceOf, texts } from "../codegen/regex/support.ts";
import { launchBrowser, openPage } from "../helpers/browser.ts";

// Node's V8 may be too old to get the flags iv right, or to know modifiers.
const { literal } = compiler("16.0.0");
let browser;
beforeAll(async () => (browser = await launchBrowser()));
afterAll(() => browser?.close());

/** The cases in which a compiled pattern and Chromium's own reading of it find different things. */
async function differing(patterns, flags, inputs) {
  const cases = [];
  for (const pattern of patterns) cases.push([pattern, await literal(pattern, flags)]);
  const { page } = await openPage(browser);
  const compare = (json) => {
    const { cases, flags, inputs } = JSON.parse(json);
    return cases.flatMap(([pattern, compiled]) => {
      const [engine, ours] = [new RegExp(pattern, `${flags}v`), new Function(`return ${compiled}`)()];
      const input = inputs.find((each) => JSON.stringify(engine.exec(each)) !== JSON.stringify(ours.exec(each)));
      return input === undefined ? [] : [JSON.stringify([pattern, input])];
    });
  };
  // As JSON, since lone surrogates don't survive the way to the page.
  return page.evaluate(compare, JSON.stringify({ cases, flags, inputs }));
}

const samples = (arbitrary, numRuns) => fc.sample(arbitrary, { seed: 16, numRuns });

/** With iv, V8 folds neither ASCII nor a lone character in \q{…}: [\q{S}] misses "S". So each is written another way. */
function forV8(node) {
  if (node.property === "ASCII") return { operator: "", operands: [{ range: ["\0", "\x7f"] }], negate: node.negate };
  if (node.operands) return { ...node, operands: node.operands.map(forV8) };
  if (!node.strings) return node;
  const operands = node.strings.map((text) => ([...text].length === 1 ? { character: text } : { strings: [text] }));
  return { operator: "", operands };
}

test.each(["", "i"])("random classes with flags %j match as in Chromium", async (flags) => {
  const patterns = samples(classTrees({ strings: false }), 500).map((tree) => `^${sourceOf(forV8(tree))}$`);
  expect(await differing(patterns, flags, ALPHABET)).toEqual([]);
});

test.each(["", "i"])("random strings with flags %j match as in Chromium, ahead and behind", async (flags) => {
  const classes = samples(classTrees({ strings: true }), 200)
    .map(forV8)
    .map(sourceOf);
  const patterns = classes.flatMap((source) => [`^(${source})`, `(?<=(${source}))$`]);
  expect(await differing(patterns, flags, samples(texts(3), 500))).toEqual([]);
});

test("negation under i, by flag or by modifier, matches as in Chromium", async () => {
  const negations = ["\\P{Lowercase}", "\\P{Ll}", "[^\\p{Lu}]", "[^\\P{Lu}]", "[\\p{L}--\\p{Lu}]"];
  const inputs = [...ALPHABET, ..."ªⅰⅠⓐⒶᾀᾈ"];
  expect(await differing([...negations, ...negations.map((each) => `(?-i:${each})`)], "i", inputs)).toEqual([]);
  expect(
    await differing(
      negations.map((each) => `(?i:${each})`),
      "",
      inputs,
    ),
  ).toEqual([]);
});
