import { randomBytes } from "node:crypto";
import { readFileSync } from "node:fs";
import { SourceMap } from "node:module";
import type { SourceMapping } from "node:module";
import { dirname, isAbsolute, resolve } from "node:path";
import { fileURLToPath, pathToFileURL } from "node:url";
import type { OutputChunk } from "rolldown";
import { messageOf } from "../support/errors.ts";
import { BundleError } from "./errors.ts";
import type { SourceLocation } from "./errors.ts";
import { findImport } from "./imports.ts";
import type { External } from "./imports.ts";
import { metaOf } from "./module-meta.ts";
import { mapErrorStack, registerBundle } from "./stack.ts";
import type { BundleOrigin } from "./stack.ts";

/** Runs a bundle, which finds `hooks` at `import.meta.ucd`, and gives its exports. Throws a `BundleError`. */
export async function evaluateBundle(
  entryPath: string,
  chunk: OutputChunk,
  externals: ReadonlyMap<string, External>,
  hooks: object,
): Promise<Record<string, unknown>> {
  // Node keeps modules by URL, so a new id is what makes it run the file again.
  const id = `ucd-pipeline-${randomBytes(16).toString("hex")}`;
  const origin = originOf(entryPath, chunk);
  registerBundle(id, origin);

  // A data: module can't import from the running loader, so the hooks pass through a global that it removes again.
  const handover = `globalThis[Symbol.for("${id}")]`;
  const prelude =
    `import.meta.ucd = ${handover}; delete ${handover}; ` +
    `import.meta.url = ${JSON.stringify(pathToFileURL(entryPath).href)};`;
  const code = `${prelude}\n${chunk.code.replace(/^#!/, "//")}\n//# source${"URL"}=${id}\n`;
  Reflect.set(globalThis, Symbol.for(id), { ...hooks, metaOf });
  try {
    return await import(
      /* @vite-ignore */ `data:text/javascript;id=${id};base64,${Buffer.from(code).toString("base64")}`
    );
  } catch (cause) {
    mapErrorStack(cause);
    let problem = messageOf(cause);
    for (const [url, { specifier }] of externals) problem = problem.replaceAll(url, specifier);
    const sources = chunk.moduleIds.filter((file) => isAbsolute(file));
    throw new BundleError(entryPath, problem, {
      cause,
      location: thrownAt(cause, sources) ?? badImportAt(problem, sources),
    });
  } finally {
    Reflect.deleteProperty(globalThis, Symbol.for(id));
  }
}

function originOf(entryPath: string, chunk: OutputChunk): BundleOrigin {
  // An empty file has no map.
  const payload = chunk.map?.toString();
  let map: SourceMap | undefined;
  return {
    entryPath,
    locate(line, column) {
      if (payload === undefined) return undefined;
      map ??= new SourceMap(JSON.parse(payload));
      // Stacks count from 1 and maps from 0, and the prelude takes one line.
      const found: Partial<SourceMapping> = map.findEntry(line - 2, column - 1);
      if (found.originalSource === undefined || found.generatedLine !== line - 2) return undefined;
      const source = found.originalSource;
      const file = source.startsWith("file:") ? fileURLToPath(source) : resolve(dirname(entryPath), source);
      return { file, line: found.originalLine! + 1, column: found.originalColumn! + 1 };
    },
  };
}

/** Node reports an import of a name that a package lacks before any code runs, and so with no frame. */
function badImportAt(problem: string, sources: string[]): SourceLocation | undefined {
  const [, specifier, name] = /module '(.+)' does not provide an export named '(.+)'/.exec(problem) ?? [];
  if (!specifier || !name) return undefined;
  const suspects = sources.filter((file) => name === "default" || readFileSync(file, "utf8").includes(name));
  return suspects.map((file) => findImport(file, specifier)).find(({ line }) => line);
}

/** The innermost frame that lies in one of the user's files. */
function thrownAt(error: unknown, sources: string[]): SourceLocation | undefined {
  const stack = error instanceof Error ? (error.stack ?? "") : "";
  for (const [, frame, line, column] of stack.matchAll(/^\s+at (.*):(\d+):(\d+)\)?$/gm)) {
    const file = sources.find((source) => frame!.endsWith(source));
    if (file) return { file, line: Number(line), column: Number(column) };
  }
  return undefined;
}
