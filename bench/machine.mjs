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
    return existsSync(folder) && manifestOf(folder).version === version;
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

export function describeMachine(section, nodes) {
  const hardware = `${cpus().length} cores of ${cpus()[0].model.trim()}, ${Math.round(totalmem() / 2 ** 30)} GiB, ${type()}`;
  return `From \`npm run bench -- ${section}\` on ${hardware}, Node ${nodes.map((node) => node.version).join(" and ")}.`;
}

/** A folder that lasts as long as the process. */
export function scratchDir() {
  const dir = mkdtempSync(join(tmpdir(), "ucd-bench-"));
  process.on("exit", () => rmSync(dir, { recursive: true, force: true }));
  return dir;
}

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

export function median(numbers) {
  return numbers.toSorted((a, b) => a - b)[numbers.length >> 1];
}
