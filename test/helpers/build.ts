import { execFileSync, spawn } from "node:child_process";
import { cpSync, mkdirSync, symlinkSync } from "node:fs";
import { join } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import { build as rolldown } from "rolldown";
import { ucdPlugin } from "vite-plugin-ucd";
import { onTestFinished } from "vitest";
import { tempDir, writeFiles } from "./files.ts";

export const CHECKOUT = fileURLToPath(new URL("../..", import.meta.url));

/** A project outside the checkout in which this package, Vite and Rolldown resolve as if installed. */
export function tempProject(files = {}) {
  const root = tempDir({ "package.json": '{ "type": "module" }', ...files });
  mkdirSync(join(root, "node_modules"), { recursive: true });
  symlinkSync(CHECKOUT, join(root, "node_modules/vite-plugin-ucd"));
  for (const name of ["vite", "rolldown", "zod"]) {
    symlinkSync(join(CHECKOUT, "node_modules", name), join(root, "node_modules", name));
  }
  return root;
}

/** A copy of a folder of `fixtures/`, as a project. */
export function copyFixture(name) {
  const root = tempProject();
  cpSync(join(CHECKOUT, "fixtures", name), root, { recursive: true });
  return root;
}

/** Runs Node in a folder, and gives what it printed. */
export function runNode(cwd, ...args) {
  const env = { ...process.env, NODE_ENV: "production", NO_COLOR: "1" };
  return execFileSync(process.execPath, args, { cwd, env, encoding: "utf8", stdio: "pipe", maxBuffer: 1 << 28 });
}

/** Starts a program that runs until `stop()` or the test's end, which stop its children too. `output()` is all it printed. */
export function start(cwd, command, args, env = { ...process.env, NO_COLOR: "1" }) {
  const child = spawn(command, args, { cwd, env, detached: true });
  const ended = new Promise((resolve) => child.on("close", resolve));
  const stop = () => {
    if (child.exitCode === null && child.signalCode === null) process.kill(-child.pid, "SIGKILL");
    return ended;
  };
  onTestFinished(stop);
  let text = "";
  for (const stream of [child.stdout, child.stderr]) stream.on("data", (chunk) => (text += chunk));
  return { output: () => text, stop };
}

let builds = 0;

/**
 * Builds `entry.js` with real Rolldown and the built plugin, and runs the bundle. Builds are offline unless the
 * options say otherwise. `code` is the entry's text; without it, the one in `root` is used.
 */
export async function bundle(code, options = {}, { root = tempDir(), plugin, output } = {}) {
  if (code !== undefined) writeFiles(root, { "entry.js": code });
  const events = [];
  const dir = join(root, "dist", String(++builds));
  const result = await rolldown({
    cwd: root,
    input: join(root, "entry.js"),
    plugins: [plugin ?? ucdPlugin({ offline: true, onEvent: (event) => events.push(event), ...options })],
    logLevel: "silent",
    output: { dir, entryFileNames: "entry.mjs", chunkFileNames: "[name]-[hash].mjs", ...output },
  });
  const files = Object.fromEntries(result.output.map((file) => [file.fileName, file.code ?? String(file.source)]));
  const exports = await import(pathToFileURL(join(dir, "entry.mjs")).href);
  const ran = events.filter(({ type }) => type === "resolve:start").map(({ routeId }) => routeId);
  return { exports, files, events, ran, root, dir };
}

/** The text of an entry that exports the default export of each id, under the id's key. */
export function importing(ids) {
  return Object.entries(ids)
    .map(([name, id]) => `export { default as ${name} } from "virtual:ucd/${id}";`)
    .join("\n");
}

/** The plugin from a copy of the package that lacks its cache, and so makes every module with the engine. */
export async function pluginWithoutShippedCache() {
  const root = tempDir();
  for (const path of ["dist", "package.json"])
    cpSync(join(CHECKOUT, path), join(root, path), { recursive: true, filter: (from) => !from.endsWith("cache.bin") });
  for (const path of ["data", "node_modules"]) symlinkSync(join(CHECKOUT, path), join(root, path));
  return (await import(pathToFileURL(join(root, "dist/index.js")).href)).ucdPlugin;
}
