import { readFile } from "node:fs/promises";
import { fileURLToPath } from "node:url";
import { RUNTIME_ID } from "./module.ts";

/** The JavaScript behind an id that generated modules import. */
export async function runtimeSource(id: string): Promise<string> {
  if (id !== RUNTIME_ID) throw new Error(`"${id}" is no module of vite-plugin-ucd. Did you mean "${RUNTIME_ID}"?`);
  if (!import.meta.url.endsWith(".ts")) return readFile(new URL("runtime.js", import.meta.url), "utf8");

  // Run from src, where dist may be missing or stale.
  const { build } = await import("rolldown");
  const input = fileURLToPath(new URL("../runtime/index.ts", import.meta.url));
  return (await build({ input, write: false })).output[0].code;
}
