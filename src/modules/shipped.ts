// The source files that go into users' bundles: those of runtime/, and what each algorithm's index.ts leads to.
import { readFileSync } from "node:fs";
import { builtFile } from "../support/paths.ts";

/** Stands for the importer's version in an id. */
export const SAME_VERSION = "_";

export interface ShippedFile {
  /** JavaScript, whose imports are ids. Absent for a tables.ts, which is made for each version. */
  code?: string;
  /** The paths of the shipped files that it imports. */
  imports: string[];
  /** The properties that it imports, whole or for a set. */
  properties: string[];
  /** For an algorithm's index.ts: its declarations, as the lines inside a `declare module`. */
  types?: string[];
}

export const SHIPPED_FILES: URL = builtFile("shipped.json");

let files: Record<string, ShippedFile> | undefined;

/** By their paths from `src/`, without the extension. */
export function shippedFiles(): Record<string, ShippedFile> {
  return (files ??= JSON.parse(readFileSync(SHIPPED_FILES, "utf8")) as Record<string, ShippedFile>);
}

export const indexOf = (algorithm: string): string => `algorithms/${algorithm}/index`;

/** The algorithm whose tables.ts or index.ts has this path. */
export function algorithmAt(path: string, file: "tables" | "index"): string | undefined {
  return new RegExp(`^algorithms/([^/]+)/${file}$`).exec(path)?.[1];
}

/** A file, and all that it imports at any distance. */
export function reachedFrom(start: string, all: Record<string, ShippedFile> = shippedFiles()): string[] {
  const reached = new Set([start]);
  for (const path of reached) for (const next of all[path]!.imports) reached.add(next);
  return [...reached];
}

/** A file's code, for an importer of this version. */
export function codeAt(path: string, version: string): string {
  const ids = new RegExp(`(?<=from "virtual:ucd/(?:internal/)?)${SAME_VERSION}(?=/)`, "g");
  return shippedFiles()[path]!.code!.replace(ids, version);
}
