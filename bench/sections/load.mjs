import { bundle, ENUMERATED, OTHERS, ours, TABLES, trie } from "../candidates.mjs";
import { interleave, probe } from "../machine.mjs";
import { against, figure, ratio, table } from "../report.mjs";

const ROUNDS = 7;
/** Only the measured code may allocate, and none of it may be dropped for being idle. */
const MEMORY_FLAGS = ["--expose-gc", "--single-threaded", "--no-flush-bytecode"];

export async function measure(nodes) {
  const subject = async (source, codePoint = 0x41, platform = "browser") => ({
    ...(await bundle(source, { platform })),
    codePoint,
  });
  const empty = await subject("export const get = () => 0;");
  const tables = [];
  for (const id of TABLES) {
    const source = await trie(id);
    tables.push({
      id,
      own: await subject(ours(id)),
      tries: [await subject(source), await subject(source, 0x41, "node")],
    });
  }
  const others = [
    ["An empty module", empty],
    ["Line_Break of ICU4X", await subject(OTHERS.Line_Break.ICU4X)],
    ["get-east-asian-width", await subject(OTHERS.East_Asian_Width["get-east-asian-width"])],
    ["Alphabetic by native `\\p{…}`", await subject(OTHERS.Alphabetic["native `\\p{…}`"])],
    ["Our Block", await subject(ours("Block"))],
    ["Our Script_Extensions", await subject(ours("Script_Extensions"))],
    ["Our Lowercase_Mapping", await subject(ours("Lowercase_Mapping"))],
    ["Our Name, of U+0041", await subject(ours("Name"))],
    ["Our Name, of U+1F600", await subject(ours("Name"), 0x1f600)],
  ];
  for (const [peer, source] of Object.entries(OTHERS.Name)) others.push([`Name of ${peer}`, await subject(source)]);

  const subjects = [...tables.flatMap(({ own, tries }) => [own, ...tries]), ...others.map(([, other]) => other)];
  return nodes.flatMap((node) => {
    const run = (name, { file, codePoint }, flags) => probe(node, name, [file, empty.file, codePoint], flags);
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
    return [
      table(
        [`Time, ${node.name}`, "Ours", "unicode-trie", "The trie with node:zlib", "Ratio", "Must reach", "Aim"],
        timeRows,
      ),
      table([`Memory, ${node.name}`, "Ours", "unicode-trie", "Must reach", "Aim"], memoryRows),
      table(
        [`Others, ${node.name}`, "Time", "Memory"],
        others.map(([name, other]) => [name, time(other), kilobytes(memoryOf(other))]),
      ),
    ];
  });
}
