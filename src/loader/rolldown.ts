import { createRequire } from "node:module";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import type { rolldown } from "rolldown";
import { BundleError } from "./errors.ts";

/** Rolldown is an optional peer. Under pnpm it is visible only from Vite, and Vite+ has it inside its `vite`. */
export async function loadRolldown(entryPath: string, root: string): Promise<typeof rolldown> {
  for (const base of [import.meta.url, join(root, "package.json"), entryPath]) {
    const vite = tryResolve("vite/package.json", base);
    const path =
      tryResolve("rolldown", base) ?? (vite && (tryResolve("rolldown", vite) ?? tryResolve("vite/rolldown", base)));
    if (path) return (await import(/* @vite-ignore */ pathToFileURL(path).href)).rolldown;
  }
  throw new BundleError(
    entryPath,
    "pipeline files are bundled with Rolldown, which is not installed. Run `npm install --save-dev rolldown`.",
  );
}

export function tryResolve(specifier: string, from: string): string | undefined {
  try {
    return createRequire(from).resolve(specifier);
  } catch {
    return undefined;
  }
}
