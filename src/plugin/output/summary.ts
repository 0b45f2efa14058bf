import type { Provenance } from "../../project/engine/properties.ts";
import type { Asset } from "../../modules/assets.ts";

/** What went into a bundle. */
export interface Summary {
  results: ReadonlySet<Provenance>;
  codeBytes: number;
  assets: readonly Asset[];
}

const kilobytes = (bytes: number): string => `${(bytes / 1000).toFixed(1)} kB`;

/** The line that ends a build. It adds `results` to `counted`. */
export function summarize({ results, codeBytes, assets }: Summary, counted: WeakSet<Provenance>): string {
  const cached = [...results].filter((result) => result.cached || counted.has(result)).length;
  for (const result of results) counted.add(result);
  const jsonBytes = assets.reduce((sum, { source }) => sum + Buffer.byteLength(source), 0);
  const json = jsonBytes > 0 ? `, ${kilobytes(jsonBytes)} of JSON` : "";
  const count = results.size === 1 ? "1 property" : `${results.size} properties`;
  return `${count} (${cached} from the cache): ${kilobytes(codeBytes)} of code before minifying${json}`;
}
