import { fork } from "node:child_process";
import { join } from "node:path";
import { bundle, ENUMERATED, flat, OTHERS, ours, TABLES, trie } from "../candidates.mjs";
import { allProperties } from "../data.mjs";
import { BENCH } from "../machine.mjs";
import { against, figure, ratio, table } from "../report.mjs";

/** Where the compiler happens to put a loop changes its time, so each app gets more than one process. */
const PROCESSES = 2;
const TURNS = 60;

/** How an app gets at each `codePoint`. The time of the loop itself counts for every candidate. */
const OVER_ARRAY = "for (let at = 0; at < CODE_POINTS.length; at++) { const codePoint = CODE_POINTS[at];";
const OVER_STRING =
  "for (let at = 0; at < TEXT.length; at++) { const codePoint = TEXT.codePointAt(at); if (codePoint > 0xffff) at++;";

/** An app that looks each code point up in every one of `modules`, after it has used and misused `crowd`. */
async function app(modules, { crowd = [], loop = OVER_ARRAY } = {}) {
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
  return { ...(await bundle(entry, { modules: all })), lookups: modules.length };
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
async function race(node, apps) {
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
  comparisons.push(await comparison("The first six in one loop", ENUMERATED));
  comparisons.push(await comparison("Line_Break, with all others in use", ["Line_Break"], { crowd: allProperties() }));
  comparisons.push(await comparison("Line_Break, with `codePointAt`", ["Line_Break"], { loop: OVER_STRING }));

  const pairs = [];
  for (const [id, peers] of Object.entries(OTHERS)) {
    const own = comparisons.find(({ name }) => name === id)?.apps[0] ?? (await app([ours(id)]));
    for (const [peer, source] of Object.entries(peers)) pairs.push({ id, peer, apps: [own, await app([source])] });
  }

  const subjects = [...new Set([...comparisons, ...pairs].flatMap(({ apps }) => apps))];
  const tables = [];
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
  return tables;
}
