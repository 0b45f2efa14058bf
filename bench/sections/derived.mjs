// Tables made by `defineProperty`.
import { defineProperty } from "../../dist/pipeline.js";
import { bundle, ours, runsOf, trieCode } from "../candidates.mjs";
import { VERSION, writeFiles } from "../data.mjs";
import { interleaveWith, slowdownOf } from "../machine.mjs";
import { against, figure, gzipped, onPage, ratio, slashed, table } from "../report.mjs";
import { timeBuild, writeApp } from "./build.mjs";
import { app, race } from "./lookup.mjs";

const ROUNDS = 21;

const FOUR = ["East_Asian_Width", "General_Category", "Hangul_Syllable_Type", "Emoji_Presentation"];
const COLUMNS = `import { defineProperty } from "vite-plugin-ucd/pipeline";
  export const columns = defineProperty({
    name: "Columns",
    from: ${JSON.stringify(FOUR)},
    value({ East_Asian_Width: width, General_Category: category, Hangul_Syllable_Type: jamo, Emoji_Presentation }) {
      if (["Mn", "Me", "Cf", "Cc"].includes(category) || jamo === "V" || jamo === "T") return 0;
      return width === "W" || width === "F" || Emoji_Presentation ? 2 : 1;
    },
  });`;

const brackets = defineProperty({
  name: "Brackets",
  from: ["Bidi_Paired_Bracket_Type", "Decomposition_Type", "Decomposition_Mapping"],
  value: (at) =>
    at.Bidi_Paired_Bracket_Type !== "n" && at.Decomposition_Type !== "None" ? at.Decomposition_Mapping : undefined,
});

/** For each Node, the time of a cold build to a bare one: of the derived table, and of the four that it comes from. */
function timeBuilds(nodes) {
  const bare = { root: writeApp([]) };
  const builds = [["Columns"], FOUR].map((names) => ({ root: writeApp(names.map((name) => `${VERSION}/${name}`)) }));
  writeFiles(builds[0].root, { "columns.ucd-pipeline.ts": COLUMNS });
  return nodes.map((node) => {
    const samples = interleaveWith(bare, builds, ROUNDS, (build) => timeBuild(node, build));
    return builds.map((build) => slowdownOf(samples.get(build)));
  });
}

export async function measure(nodes) {
  const { runs, values } = await runsOf("Line_Break");
  const classes = defineProperty({
    name: "Classes",
    from: ["Line_Break"],
    value: (at) => values.indexOf(at.Line_Break),
  });
  const routes = [classes, brackets];
  const sources = [ours("Classes"), `${trieCode(runs)}\nexport const get = (codePoint) => trie.get(codePoint);`];
  const sizeOf = async (source) => gzipped((await bundle(source, { routes })).code);
  const size = (await sizeOf(sources[0])) / (await sizeOf(sources[1]));
  const subset = await sizeOf(ours("Brackets"));

  const apps = [await app([sources[0]], { routes }), await app([sources[1]])];
  const lookups = [];
  for (const node of nodes) {
    const [own, peer] = (await race(node, apps)).values();
    if (own.results !== peer.results) throw new Error("The derived table and the trie give different results");
    lookups.push(own.time / peer.time);
  }
  const builds = timeBuilds(nodes);

  const row = (label, value, limit, show = ratio) => [label, show(value), against(value, limit, show)];
  const bytes = (number) => figure(number, "bytes");
  const rows = [
    row("Line_Break as integers: size, to the trie's", size, 0.4),
    row("The decompositions of brackets", subset, 1800, bytes),
    ...nodes.flatMap(({ name }, at) => [
      row(`${name}: a lookup of those integers, to the trie's`, lookups[at], 0.8),
      row(`${name}: a cold build of a table from four properties, to a bare one`, builds[at][0], 1.5),
      row(`${name}: a cold build of the four themselves, to a bare one`, builds[at][1]),
      row(`${name}: the first of these builds to the second`, builds[at][0] / builds[at][1]),
    ]),
  ];
  return [
    onPage(
      `Line_Break derived as integers has ${ratio(size)} the size and ${slashed(lookups.map(ratio))} the lookup time of a trie of them. A cold build of a table derived from four properties takes ${slashed(builds.map(([own]) => ratio(own)))} a bare one, and ${slashed(builds.map(([own, four]) => ratio(own / four)))} one that imports the four.`,
    ),
    table(["Derived tables", "Figure", "Must reach"], rows),
  ];
}
