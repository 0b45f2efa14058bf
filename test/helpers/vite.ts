import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { pathToFileURL } from "node:url";
import { build, createLogger, createServer, mergeConfig } from "vite";
import { ucdPlugin } from "vite-plugin-ucd";
import { onTestFinished, vi } from "vitest";
import { readFiles, writeFiles } from "./files.ts";

/** A config that lists the plugin once, offline. `logs` has what Vite prints, by level, and `ran()` the routes run. */
export function configFor(root, options = {}, config = {}) {
  const logs = { info: [], warn: [], error: [] };
  const customLogger = createLogger("silent");
  for (const level of Object.keys(logs)) customLogger[level] = (text) => logs[level].push(text);
  customLogger.warnOnce = customLogger.warn;
  const events = [];
  const plugins = [ucdPlugin({ offline: true, onEvent: (event) => events.push(event), ...options })];
  const ran = () => events.filter(({ type }) => type === "resolve:start").map(({ routeId }) => routeId);
  // On a busy machine, Rolldown would warn of the time that any plugin takes.
  const rolldownOptions = { checks: { pluginTimings: false } };
  const base = { root, configFile: false, logLevel: "warn", customLogger, plugins, build: { rolldownOptions } };
  return { config: mergeConfig(base, config), logs, events, ran };
}

/** Builds with real Vite. `files` is what it wrote, and `load(name)` imports one of them. */
export async function viteBuild(root, options, overrides) {
  const { config, ...rest } = configFor(root, options, overrides);
  const result = await build(config);
  const dir = join(root, config.build?.outDir ?? "dist");
  return { ...rest, result, dir, files: readFiles(dir), load: (name) => import(pathToFileURL(join(dir, name)).href) };
}

/** A dev server on loopback, whose watcher is ready, and which closes when the test ends. */
export async function viteDev(root, options, overrides) {
  const { config, ...rest } = configFor(root, options, overrides);
  const server = await createServer(mergeConfig(config, { server: { host: "127.0.0.1", port: 0 } }));
  onTestFinished(() => server.close());
  await server.listen();
  await until(() => server.watcher._readyEmitted);
  const url = server.resolvedUrls.local[0];
  const text = async (path) => (await fetch(new URL(path, url))).text();
  return { ...rest, server, url, text, run: (path) => server.environments.ssr.runner.import(path) };
}

/** Waits for something that a watcher brings about. */
export function until(condition) {
  return vi.waitUntil(condition, { timeout: 60_000, interval: 25 });
}

export function eventually(assertion) {
  return vi.waitFor(assertion, { timeout: 60_000, interval: 25 });
}

/** Writes watched files. Vite's watcher drops a change that comes within 50 ms of the last one to the same file. */
export async function edit(root, files) {
  await setTimeout(120);
  writeFiles(root, files);
}
