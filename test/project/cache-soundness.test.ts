import fc from "fast-check";
import { build } from "rolldown";
import { expect, test } from "vitest";
import { ucdPlugin } from "vite-plugin-ucd";
import { tempProject } from "../helpers/build.ts";
import { writeFiles } from "../helpers/files.ts";
import { npmPackage } from "../loader/support.ts";
import { buildApart, entryOf, PIPELINE, pipelineOf, route, rowsOf } from "./support.ts";

const IDS = ["a", "b", "c", "d"];
const WORDS = ["x", "y", "z"];
/** Each says which of the files in `words/` an import means. */
const RESOLVERS = ["paths", "extended", "subpath", "exported"];
const RESOLVED = `import byPaths from "@word"; import bySubpath from "#word"; import byExports from "chooser";
import { byExtended } from "./lib/index.ts";`;

/** Ways to leave a trace: what the file declares, and an expression that adds `values` and gives all that is there. */
const CHANNELS = [
  ["", "[...values]"],
  ["const list = [];", "(list.push(...values), [...list])"],
  ["const map = new Map(), fill = (v, m) => v.forEach((x) => m.set(x, m.size));", "(fill(values, map), [...map])"],
  ["let text = '';", "(text += values)"],
  ["const more = ((all) => (v) => (all += v))('');", "more(values)"],
  ["class Box { static all = ''; static add(v) { return (this.all += v) } }", "Box.add(values)"],
  ["function tag() {} const note = (f, v) => (f.all = (f.all ?? '') + v);", "note(tag, values)"],
  ["const word = /\\w/g;", "word.exec('abcdefgh' + values)?.[0] ?? ''"],
  ["import { add } from './helper.ts';", "add(values)"],
  ["import json from './table.json';", "(json.all += values)"],
  ["import kept from 'keeper';", "kept(values)"],
  ["import { readFileSync } from 'node:fs';", "readFileSync(new URL('table.json', import.meta.url), 'utf8')"],
  ["", "(ctx.getArtifact('built').push(...values), [...ctx.getArtifact('built')])"],
  ["", "ctx.getArtifact('built')[0]"],
];

const routeShape = fc.record({
  channel: fc.nat(2),
  isSilent: fc.nat(3).map((n) => n === 0),
  needs: fc.subarray([...IDS, "Dash"]),
  emitsFunction: fc.nat(5).map((n) => n === 0),
});
const word = fc.constantFrom(...WORDS);
const imports = fc.shuffledSubarray(IDS, { minLength: 1 });

const start = fc.record({
  // A file has few channels, so that its routes meet. One in three has none but values that pass through the engine.
  channels: fc.oneof(
    { weight: 2, arbitrary: fc.array(fc.nat(CHANNELS.length - 1), { minLength: 3, maxLength: 3 }) },
    fc.constant([0, 12, 13]),
  ),
  ...Object.fromEntries(
    IDS.flatMap((id) => [
      [id, routeShape],
      [`${id}Data`, word],
    ]),
  ),
  ...Object.fromEntries(["helper", "json", "keeper", "built", ...RESOLVERS].map((name) => [name, fc.constant("x")])),
  imports,
});

const change = fc.oneof(
  { weight: 4, arbitrary: fc.tuple(fc.constantFrom(...IDS.map((id) => `${id}Data`), "built"), word) },
  { weight: 3, arbitrary: fc.tuple(fc.constant("imports"), imports) },
  fc.tuple(fc.constantFrom("helper", "json", "keeper"), word),
  { weight: 2, arbitrary: fc.tuple(fc.constantFrom(...RESOLVERS), word) },
  fc.tuple(fc.constantFrom(...IDS), routeShape),
);

function routeOf(id, { channel, isSilent, needs, emitsFunction }, channels) {
  const earlier = needs.filter((other) => other !== "Dash" && other < id);
  const depends = [...earlier, ...needs.filter((other) => other === "Dash")].map((other) => `route:${other}`);
  const reads = earlier.map(
    (
      other,
    ) => `seen.push(((out) => (out.add ? out.add(values) : out.reverse().push(...values) && [...out]))(ctx.getArtifact("${other}:out")));
      ctx.getRouteData("${other}")[0].meta.said.length = 0;
      seen.push(ctx.getRouteData("${other}")[0].meta.said.length);`,
  );
  const out = emitsFunction ? "((all) => ({ add: (v) => (all += v) }))('')" : '["-", ...values]';
  return route(
    id,
    `const seen = [${CHANNELS[channels[channel]][1]}, byPaths + byExtended + bySubpath + byExports]; ${reads.join("")} ctx.emitArtifact("out", ${out}); return seen;`,
    `${isSilent ? "" : `provides: ["P${id}"],`} depends: ${JSON.stringify(depends)}, emits: { out: artifact(z.any()) },`,
  );
}

function resolversOf({ paths, extended, subpath, exported }) {
  const mapping = (folder, word) =>
    JSON.stringify({ compilerOptions: { paths: { "@word": [`${folder}/words/${word}.js`] } } });
  const words = ["words", "node_modules/chooser"].flatMap((folder) =>
    WORDS.map((word) => [`${folder}/${word}.js`, `export default "${word}";`]),
  );
  return {
    ...Object.fromEntries(words),
    "tsconfig.json": mapping(".", paths),
    "lib/index.ts": 'export { default as byExtended } from "@word";',
    "lib/tsconfig.json": '{ "extends": "./base.json" }',
    "lib/base.json": mapping("..", extended),
    "package.json": JSON.stringify({ type: "module", imports: { "#word": `./words/${subpath}.js` } }),
    "node_modules/chooser/package.json": JSON.stringify({ type: "module", exports: `./${exported}.js` }),
  };
}

function filesOf(state) {
  const heads = [...new Set(state.channels)].map((channel) => CHANNELS[channel][0]);
  const built = `artifacts: [{ id: "built", filter: byName("built.txt"), parser: standardParser,
    async build(_, rows) { for await (const { value } of rows) return [value] } }]`;
  return {
    [PIPELINE]: pipelineOf([RESOLVED, ...heads, ...IDS.map((id) => routeOf(id, state[id], state.channels))], built),
    ...Object.fromEntries(IDS.map((id) => [`data/${id}.txt`, rowsOf(id + state[`${id}Data`])])),
    "data/built.txt": rowsOf(state.built),
    "data/PropList.txt": "002D; Dash\n",
    "helper.ts": `let all = "${state.helper}"; export const add = (v) => (all += v);`,
    "table.json": JSON.stringify({ all: state.json }),
    ...npmPackage("node_modules/keeper", `let all = "${state.keeper}"; export default (v) => (all += v);`),
    ...resolversOf(state),
    "entry.js": entryOf(state.imports),
  };
}

const pluginWith = (options) => ucdPlugin({ offline: true, sources: ["data"], ...options });

async function buildHere(cwd, plugin) {
  const { output } = await build({ cwd, input: "entry.js", plugins: [plugin], write: false, logLevel: "silent" });
  return output.map((file) => [file.fileName, file.code ?? file.source]);
}

/** Calls `compare` for a generated project, and again after each of its edits. */
function forEachState(parameters, compare) {
  const edits = fc.array(change, { minLength: 4, maxLength: 4 });
  const property = fc.asyncProperty(start, edits, async (first, changes) => {
    const root = tempProject();
    const lasting = pluginWith({});
    const states = [first];
    for (const [key, value] of changes) states.push({ ...states.at(-1), [key]: value });
    for (const state of [...states, states[1]]) {
      writeFiles(root, filesOf(state));
      await compare(root, lasting);
    }
  });
  return fc.assert(property, { ...parameters, endOnFailure: true });
}

test("in one process, builds through one plugin and through the disk give the bytes of uncached ones", async () => {
  let hits = 0;
  const onEvent = ({ type, routeId }) => (hits += Number(type === "cache:hit" && IDS.includes(routeId)));
  await forEachState({ seed: 11, numRuns: 30 }, async (root, lasting) => {
    const fresh = await buildHere(root, pluginWith({ cacheDir: false }));
    expect(await buildHere(root, lasting)).toEqual(fresh);
    expect(await buildHere(root, pluginWith({ onEvent }))).toEqual(fresh);
  });
  expect(hits).toBeGreaterThan(100);
});

test("fresh processes and a long-lived one share a cache, and give the bytes of a fresh one without it", async () => {
  let step = 0;
  await forEachState({ seed: 12, numRuns: 3 }, async (root, lasting) => {
    const { files: fresh } = await buildApart(root, { cacheDir: false });
    const builds = [async () => (await buildApart(root)).files, () => buildHere(root, lasting)];
    for (const each of step++ % 2 ? builds : builds.toReversed()) expect(await each()).toEqual(fresh);
  });
});
