import { fork } from "node:child_process";
import { join } from "node:path";
import { bundle, ENUMERATED, flat, OTHERS, ours, TABLES, trie } from "../candidates.mjs";
import { allProperties } from "../data.mjs";
import { BENCH } from "../machine.mjs";
import { against, figure, onPage, ratio, slashed, table } from "../report.mjs";

/** Where the compiler happens to put a loop changes its time, so each app gets more than one process. */
const PROCESSES = 2;
const TURNS = 60;

const ON_PAGE = ["Line_Break", "Alphabetic", "Simple_Lowercase_Mapping", "Six tables in one loop"];

/**
 * How an app gets at each `codePoint`. The time of the loop itself counts for every candidate, so a heavier loop brings
 * all ratios nearer to 1.
 */
const OVER_ARRAY = "for (let at = 0; at < CODE_POINTS.length; at++) { const codePoint = CODE_POINTS[at];";
const OVER_STRING =
  "for (let at = 0; at < TEXT.length; at++) { const codePoint = TEXT.codePointAt(at); if (codePoint > 0xffff) at++;";

/** An app that looks each code point up in every one of `modules`, after it has used and misused `crowd`. */
export async function app(modules, { crowd = [], loop = OVER_ARRAY, routes } = {}) {
  const each = (line, separator = "\n") => modules.map((_, at) => line(at)).join(separator);
  const all = [...modules, ...crowd];
  const entry = `${all.map((_, at) => `import { get as get${at} } from "./${at}.js";`).join("\n")}
    import { CODE_POINTS, TEXT } from ${JSON.stringify(join(BENCH, "text.mjs"))};
    for (const get of [${crowd.map((_, at) => `get${modules.length + at}`)}]) {
      for (let codePoint = 0; codePoint < 20000; codePoint++) get(codePoint);
      for (const noCodePoint of [-1, NaN, undefined]) get(noCodePoint);
    }
    export const resultsOf = (codePoints) => [${each((at) => `codePoints.map((one) => get${at}(one))`, ",")}];
    export function scan(${each((at) => `wanted${at}`, ",")}) {
      let matches = 0;
      ${loop}
        ${each((at) => `if (get${at}(codePoint) === wanted${at}) matches++;`)}
      }
      return matches;
    }`;
  return { ...(await bundle(entry, { modules: all, routes })), lookups: modules.length };
}

async function comparison(name, ids, { crowd = [], loop } = {}) {
  const apps = [await app(ids.map(ours), { crowd: crowd.map(ours), loop })];
  for (const peer of [trie, flat]) {
    const sources = [];
    for (const id of ids) sources.push(await peer(id));
    apps.push(await app(sources, { loop }));
  }
  return { name, apps, hasGoals: ENUMERATED.includes(ids[0]) };
}

/** Starts an app's process. `reply` waits for its next message. */
function start(node, { file }) {
  const child = fork(join(BENCH, "probes/lookup.mjs"), [file], { execPath: node.path, execArgv: [] });
  let pending;
  child.on("message", (message) => pending.resolve(message));
  child.on("exit", (status) => pending.reject(new Error(`${file} ended with status ${status}`)));
  return { child, reply: () => new Promise((resolve, reject) => (pending = { resolve, reject })) };
}

/** The processes take turns of a few milliseconds, so that each has its share of the machine's quiet moments. */
export async function race(node, apps) {
  const outcomes = new Map(apps.map((subject) => [subject, { time: Infinity }]));
  for (let generation = 0; generation < PROCESSES; generation++) {
    const runners = [];
    for (const [subject, outcome] of outcomes) {
      runners.push({ ...start(node, subject), outcome });
      outcome.results = await runners.at(-1).reply();
    }
    for (let turn = 0; turn < TURNS; turn++) {
      for (const { child, reply, outcome } of runners) {
        child.send("turn");
        outcome.time = Math.min(outcome.time, await reply());
      }
    }
    for (const { child } of runners) child.disconnect();
  }
  return outcomes;
}

export async function measure(nodes) {
  const comparisons = [];
  for (const id of TABLES) comparisons.push(await comparison(id, [id]));
  comparisons.push(await comparison("Six tables in one loop", ENUMERATED));
  // All tables share one decoder, and this shows what that costs. The trie and the array stay alone in their bundles.
  comparisons.push(await comparison("Line_Break, with all others in use", ["Line_Break"], { crowd: allProperties() }));
  comparisons.push(await comparison("Line_Break, with `codePointAt`", ["Line_Break"], { loop: OVER_STRING }));

  const pairs = [];
  for (const [id, peers] of Object.entries(OTHERS)) {
    const own = comparisons.find(({ name }) => name === id)?.apps[0] ?? (await app([ours(id)]));
    for (const [peer, source] of Object.entries(peers)) pairs.push({ id, peer, apps: [own, await app([source])] });
  }

  const subjects = [...new Set([...comparisons, ...pairs].flatMap(({ apps }) => apps))];
  const tables = [];
  const byNode = [];
  for (const node of nodes) {
    const outcomes = await race(node, subjects);
    const timeOf = (subject) => outcomes.get(subject).time / subject.lookups;
    const shown = (subject) => figure(timeOf(subject), "ns", 2);

    const rows = comparisons.map(({ name, apps, hasGoals }) => {
      if (new Set(apps.map((subject) => outcomes.get(subject).results)).size > 1) {
        throw new Error(`The candidates for ${name} give different results`);
      }
      const [toTrie, toFlat] = apps.slice(1).map((peer) => timeOf(apps[0]) / timeOf(peer));
      const [must, aim] = hasGoals ? [against(toTrie, 0.8), against(toFlat, 1.3)] : [];
      return [name, ...apps.map(shown), ratio(toTrie), must, ratio(toFlat), aim];
    });
    const name = pairs.find(({ id }) => id === "Name").apps[0];
    byNode.push({ rows, name: figure(timeOf(name), "ns") });
    tables.push(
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
    );
  }
  const cells = (name, column) => slashed(byNode.map(({ rows }) => rows.find((row) => row[0] === name)[column]));
  const rows = ON_PAGE.map((name) => [name, ...[1, 4, 6].map((column) => cells(name, column))]);
  return [
    onPage(table(["Table", "A lookup", "To the trie", "To the array"], rows)),
    onPage(`Name is found by a binary search, in ${slashed(byNode.map(({ name }) => name))}.`),
    ...tables,
  ];
}
