import { bundle, ENUMERATED, OTHERS, ours, TABLES, trie } from "../candidates.mjs";
import { interleave, probe } from "../machine.mjs";
import { against, figure, onPage, ratio, slashed, table } from "../report.mjs";

// Most tables miss the aim for memory in return for speed. General_Category's arrays are 42 kB of blocks and a 17 kB
// index; an index of bytes would take 13 kB less, and makes lookups on Node 20 about 15% slower.

const ROUNDS = 7;
const ON_PAGE = ["Line_Break", "General_Category", "Alphabetic"];
/** A name's cost depends on its place in its page, so these stand for all others. */
const OTHER_NAMES = [0x3b1, 0x915, 0x2603, 0x2764, 0x3042, 0x12000, 0x1f44d, 0x1f9ff];
/** Only the measured code may allocate, and none of it may be dropped for being idle. */
const MEMORY_FLAGS = ["--expose-gc", "--single-threaded", "--no-flush-bytecode"];

export async function measure(nodes) {
  const subject = async (source, platform = "browser") => ({
    ...(await bundle(source, { platform })),
    codePoint: 0x41,
  });
  const empty = await subject("export const get = () => 0;");
  const tables = [];
  for (const id of TABLES) {
    const source = await trie(id);
    tables.push({
      id,
      own: await subject(ours(id)),
      tries: [await subject(source), await subject(source, "node")],
    });
  }
  const name = await subject(ours("Name"));
  const [emojiName, ...otherNames] = [0x1f600, ...OTHER_NAMES].map((codePoint) => ({ ...name, codePoint }));
  const others = [
    ["An empty module", empty],
    ["Line_Break of ICU4X", await subject(OTHERS.Line_Break.ICU4X)],
    ["get-east-asian-width", await subject(OTHERS.East_Asian_Width["get-east-asian-width"])],
    ["Alphabetic by native `\\p{…}`", await subject(OTHERS.Alphabetic["native `\\p{…}`"])],
    ["Our Block", await subject(ours("Block"))],
    ["Our Script_Extensions", await subject(ours("Script_Extensions"))],
    ["Our Lowercase_Mapping", await subject(ours("Lowercase_Mapping"))],
    ["Our Name, of U+0041", name],
    ["Our Name, of U+1F600", emojiName],
  ];
  for (const [peer, source] of Object.entries(OTHERS.Name)) others.push([`Name of ${peer}`, await subject(source)]);

  const subjects = [
    ...tables.flatMap(({ own, tries }) => [own, ...tries]),
    ...others.map(([, other]) => other),
    ...otherNames,
  ];
  const byNode = nodes.map((node) => {
    const run = (script, { file, codePoint }, flags) => probe(node, script, [file, empty.file, codePoint], flags);
    const samples = interleave(subjects, ROUNDS, (one) => run("load", one));
    const timeOf = (one) => Math.min(...samples.get(one));
    const time = (one) => figure(timeOf(one), "ms", 2);
    const moduleCost = run("memory", empty, MEMORY_FLAGS);
    const memoryOf = (one) => Math.max(0, run("memory", one, MEMORY_FLAGS) - moduleCost) / 1000;
    const kilobytes = (number) => figure(number, "kB");
    const goals = (id, value, limits, show) =>
      ENUMERATED.includes(id) ? limits.map((limit) => against(value, limit, show)) : [];

    const timeRows = tables.map(({ id, own, tries }) => {
      const share = timeOf(own) / timeOf(tries[0]);
      return [id, time(own), ...tries.map(time), ratio(share), ...goals(id, share, [0.6, 0.3])];
    });
    const memoryRows = tables.map(({ id, own, tries }) => {
      const kept = memoryOf(own);
      return [id, kilobytes(kept), kilobytes(memoryOf(tries[0])), ...goals(id, kept, [150, 50], kilobytes)];
    });
    const [toEmoji, ...toOthers] = [emojiName, ...otherNames].map((one) => timeOf(one) / timeOf(name));
    const brief = (one, peer) => [
      figure(timeOf(one), "ms", 1),
      ratio(timeOf(one) / timeOf(peer)),
      kilobytes(memoryOf(one)),
    ];
    const namePeer = others.find(([label]) => label.includes("@unicode"))[1];
    const page = new Map([
      ...tables.filter(({ id }) => ON_PAGE.includes(id)).map(({ id, own, tries }) => [id, brief(own, tries[0])]),
      ["Name, of U+1F600", brief(emojiName, namePeer)],
    ]);
    const blocks = [
      table(
        [`Name, ${node.name}`, "To U+0041", "Must reach", "Aim"],
        [
          ["U+1F600", toEmoji],
          [`The slowest of ${toOthers.length} others`, Math.max(...toOthers)],
        ].map(([label, share]) => [label, ratio(share), against(share, 3), against(share, 1.5)]),
      ),
      table(
        [`Time, ${node.name}`, "Ours", "unicode-trie", "The trie with node:zlib", "Ratio", "Must reach", "Aim"],
        timeRows,
      ),
      table([`Memory, ${node.name}`, "Ours", "unicode-trie", "Must reach", "Aim"], memoryRows),
      table(
        [`Others, ${node.name}`, "Time", "Memory"],
        others.map(([label, other]) => [label, time(other), kilobytes(memoryOf(other))]),
      ),
    ];
    return { page, toEmoji, blocks };
  });
  const rows = [...byNode[0].page].map(([id, cells]) => [
    id,
    ...cells.map((_, column) => slashed(byNode.map(({ page }) => page.get(id)[column]))),
  ]);
  return [
    onPage(table(["Table", "Time", "To the peer", "Memory"], rows)),
    onPage(
      `The name of U+1F600 takes ${slashed(byNode.map(({ toEmoji }) => ratio(toEmoji)))} as long as that of U+0041.`,
    ),
    ...byNode.flatMap(({ blocks }) => blocks),
  ];
}
