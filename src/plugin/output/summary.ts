import type { Asset } from "../../modules/assets.ts";
import type { Module } from "../../modules/module.ts";

/** What went into a bundle. */
export interface Summary {
  modules: ReadonlySet<Module>;
  codeBytes: number;
  assets: readonly Asset[];
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

/** The line that ends a build. It adds `modules` to `counted`. */
export function summarize({ modules, codeBytes, assets }: Summary, counted: WeakSet<Module>): string {
  const cached = [...modules].filter((module) => module.cached || counted.has(module)).length;
  for (const module of modules) counted.add(module);
  const jsonBytes = assets.reduce((sum, { source }) => sum + Buffer.byteLength(source), 0);
  const json = jsonBytes > 0 ? `, ${kilobytes(jsonBytes)} of JSON` : "";
  const count = modules.size === 1 ? "1 module" : `${modules.size} modules`;
  return `${count} (${cached} from the cache): ${kilobytes(codeBytes)} of code before minifying${json}`;
}
