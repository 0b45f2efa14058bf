import { bundle, ENUMERATED, flat, OTHERS, ours, TABLES, trie } from "../candidates.mjs";
import { allProperties } from "../data.mjs";
import { interleave, probe } from "../machine.mjs";
import { against, figure, ratio, table } from "../report.mjs";

const ROUNDS = 3;

/** An app that looks each code point up in every one of `modules`, after it has used and misused `crowd`. */
async function app(modules, crowd = []) {
  const each = (line, separator = "\n") => modules.map((_, at) => line(at)).join(separator);
  const all = [...modules, ...crowd];
  const entry = `${all.map((_, at) => `import { get as get${at} } from "./${at}.js";`).join("\n")}
    for (const get of [${crowd.map((_, at) => `get${modules.length + at}`)}]) {
      for (let codePoint = 0; codePoint < 20000; codePoint++) get(codePoint);
      for (const noCodePoint of [-1, NaN, undefined]) get(noCodePoint);
    }
    export const expected = (codePoint) => [${each((at) => `get${at}(codePoint)`, ",")}];
    export function scan(text, ${each((at) => `wanted${at}`, ",")}) {
      let matches = 0;
      for (let at = 0; at < text.length; at++) {
        const codePoint = text[at];
        ${each((at) => `matches += get${at}(codePoint) === wanted${at} ? 1 : 0;`)}
      }
      return matches;
    }`;
  return { ...(await bundle(entry, { modules: all })), lookups: modules.length };
}

async function comparison(name, ids, crowd = []) {
  const sourcesOf = async (candidate, list) => {
    const sources = [];
    for (const id of list) sources.push(await candidate(id));
    return sources;
  };
  const apps = [await app(ids.map(ours), crowd.map(ours))];
  for (const peer of [trie, flat]) apps.push(await app(await sourcesOf(peer, ids)));
  return { name, apps, hasGoals: ENUMERATED.includes(ids[0]) };
}

export async function measure(nodes) {
  const comparisons = [];
  for (const id of TABLES) comparisons.push(await comparison(id, [id]));
  comparisons.push(await comparison("The first six in one loop", ENUMERATED));
  comparisons.push(await comparison("Line_Break, with all others in use", ["Line_Break"], allProperties()));

  const pairs = [];
  for (const [id, peers] of Object.entries(OTHERS)) {
    const own = comparisons.find(({ name }) => name === id)?.apps[0] ?? (await app([ours(id)]));
    for (const [peer, source] of Object.entries(peers)) pairs.push({ id, peer, apps: [own, await app([source])] });
  }

  const subjects = [...new Set([...comparisons, ...pairs].flatMap(({ apps }) => apps))];
  return nodes.flatMap((node) => {
    const samples = interleave(subjects, ROUNDS, ({ file }) => probe(node, "lookup", [file]));
    const timeOf = (subject) => Math.min(...samples.get(subject).map(({ time }) => time)) / subject.lookups;
    const shown = (subject) => figure(timeOf(subject), "ns", 2);

    const rows = comparisons.map(({ name, apps, hasGoals }) => {
      if (new Set(apps.map((subject) => samples.get(subject)[0].matches)).size > 1) {
        throw new Error(`The candidates for ${name} give different results`);
      }
      const [toTrie, toFlat] = apps.slice(1).map((peer) => timeOf(apps[0]) / timeOf(peer));
      const [must, aim] = hasGoals ? [against(toTrie, 0.8), against(toFlat, 1.3)] : [];
      return [name, ...apps.map(shown), ratio(toTrie), must, ratio(toFlat), aim];
    });
    return [
      table(
        [node.name, "Ours", "unicode-trie", "Flat array", "To the trie", "Must reach", "To the array", "Aim"],
        rows,
      ),
      table(
        [node.name, "Ours", "Beside", "Its time", "Ratio"],
        pairs.map(({ id, peer, apps }) => [
          id,
          shown(apps[0]),
          peer,
          shown(apps[1]),
          ratio(timeOf(apps[0]) / timeOf(apps[1])),
        ]),
      ),
    ];
  });
}
