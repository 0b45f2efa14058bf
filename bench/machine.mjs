import { execFileSync, execSync } from "node:child_process";
import { existsSync, mkdtempSync, readFileSync, rmSync } from "node:fs";
import { cpus, tmpdir, totalmem, type } from "node:os";
import { join } from "node:path";

export const BENCH = import.meta.dirname;
export const CHECKOUT = join(BENCH, "..");

const manifestOf = (folder) => JSON.parse(readFileSync(join(folder, "package.json"), "utf8"));

/** The peers take 200 MB, so they are no part of the root's `npm ci`. */
export function installPeers() {
  const isInstalled = ([name, version]) => {
    const folder = join(BENCH, "node_modules", name);
    return existsSync(folder) && manifestOf(folder).version === version.replace(/^npm:.*@/, "");
  };
  if (Object.entries(manifestOf(BENCH).devDependencies).every(isInstalled)) return;
  execSync("npm ci --no-audit --no-fund", { cwd: BENCH, stdio: "inherit" });
}

/** The Node that runs the benchmark, and Node 24 if that is another. */
export function findNodes() {
  const installed = join(BENCH, "node_modules/node");
  const nodes = [process.execPath, join(installed, manifestOf(installed).bin.node)].map((path) => {
    const version = execFileSync(path, ["-p", "process.versions.node"], { encoding: "utf8" }).trim();
    return { path, version, name: `Node ${parseInt(version)}` };
  });
  return nodes[0].name === nodes[1].name ? [nodes[0]] : nodes;
}

export function describeMachine(nodes) {
  const hardware = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
  return `Measured on ${hardware}, Node ${nodes.map((node) => node.version).join(" / ")}.`;
}

const scratch = mkdtempSync(join(tmpdir(), "ucd-bench-"));
process.on("exit", () => rmSync(scratch, { recursive: true, force: true }));

/** A folder that lasts as long as the process. */
export const scratchDir = () => mkdtempSync(join(scratch, "dir-"));

/** Runs a script of `probes/` in a process of its own, and gives the JSON that it printed. */
export function probe(node, name, args, nodeFlags = []) {
  const script = join(BENCH, "probes", `${name}.mjs`);
  return JSON.parse(execFileSync(node.path, [...nodeFlags, script, ...args], { encoding: "utf8" }));
}

/**
 * Calls `sample` for every subject in turn, round after round, so that a busy spell of the machine hits them alike.
 * Gives each subject's samples.
 */
export function interleave(subjects, rounds, sample) {
  const samples = new Map(subjects.map((subject) => [subject, []]));
  for (let round = 0; round < rounds; round++) {
    for (const subject of subjects) samples.get(subject).push(sample(subject));
  }
  return samples;
}

/**
 * As `interleave`, for runs whose `time` is compared with that of `baseline`. The machine's speed drifts by more than the
 * differences sought, so each run has one of the baseline on each side, and its `slowdown` is to their mean.
 */
export function interleaveWith(baseline, subjects, rounds, sample) {
  const baselineRuns = [{ ...sample(baseline), slowdown: 1 }];
  return interleave(subjects, rounds, (subject) => {
    const [before, run, after] = [baselineRuns.at(-1), sample(subject), sample(baseline)];
    baselineRuns.push({ ...after, slowdown: 1 });
    return { ...run, slowdown: run.time / ((before.time + after.time) / 2) };
  }).set(baseline, baselineRuns);
}

export const slowdownOf = (runs) => median(runs.map(({ slowdown }) => slowdown));

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
