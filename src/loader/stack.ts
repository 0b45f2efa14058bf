import { SourceMap } from "node:module";
import type { SourceMapping } from "node:module";
import { dirname, resolve } from "node:path";
import { fileURLToPath } from "node:url";
import { sha256 } from "../support/hash.ts";

/** By the file name that stack traces show for a bundle. Only the latest bundle of each entry keeps its source map. */
const bundles = new Map<string, { entryPath: string; map?: string | SourceMap }>();
const POSITION = /(ucd-pipeline-[\da-f]{32})(?::(\d+)(?::(\d+))?)?/g;

/** Gives the file name to run a bundle under. */
export function registerBundle(entryPath: string, code: string, map: string | undefined): string {
  const id = `ucd-pipeline-${sha256(entryPath + code).slice(0, 32)}`;
  for (const older of bundles.values()) if (older.entryPath === entryPath) older.map = undefined;
  bundles.set(id, { entryPath, map });
  return id;
}

/** Points the stack of `error`, and of its causes, at the sources of loaded pipeline files. Safe to repeat. */
export function mapErrorStack(error: unknown): void {
  const pending = new Set([error]);
  for (const value of pending) {
    if (typeof value !== "object" || value === null) continue;
    const { stack, message, cause, errors, error: inner } = value as Record<string, unknown>;
    for (const [key, text] of Object.entries({ stack, message })) {
      if (typeof text === "string" && text.includes("ucd-pipeline-")) Reflect.set(value, key, mapText(text));
    }
    for (const next of [cause, inner, ...(Array.isArray(errors) ? errors : [])]) pending.add(next);
  }
}

function mapText(text: string): string {
  return text.replace(POSITION, (whole, id: string, line?: string, column?: string) => {
    const bundle = bundles.get(id);
    if (!bundle) return whole;
    if (!bundle.map || !line || !column) return bundle.entryPath;
    if (typeof bundle.map === "string") bundle.map = new SourceMap(JSON.parse(bundle.map));
    // Stacks count from 1, and maps from 0.
    const found: Partial<SourceMapping> = bundle.map.findEntry(Number(line) - 1, Number(column) - 1);
    const source = found.originalSource;
    if (source === undefined || found.generatedLine !== Number(line) - 1) return bundle.entryPath;
    const file = source.startsWith("file:") ? fileURLToPath(source) : resolve(dirname(bundle.entryPath), source);
    return `${file}:${found.originalLine! + 1}:${found.originalColumn! + 1}`;
  });
}
