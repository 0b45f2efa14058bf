import type { ResultCache } from "../project/cache.ts";
import { BUILD_ID, sha256 } from "../support/hash.ts";

interface Subject {
  /** Tells the module from the others of its version. */
  name: string;
  version: string;
  /** All that the code is made from. */
  inputs: (string | undefined)[];
  /** Keeps its entries from displacing those of the module's other forms. */
  form?: string;
}

/** Packing takes longer than reading its result back, so modules are cached as routes are. */
export async function cachedCode(
  cache: ResultCache,
  { name, version, inputs, form }: Subject,
  make: () => string | Promise<string>,
): Promise<string> {
  const inputHash = sha256([BUILD_ID, ...inputs].join("\n"));
  const key = { routeId: `module of ${name}`, version, inputHash, artifactHashes: {} };
  const cached = await cache.get(key);
  if (cached) return cached.output[0] as string;
  const code = await make();
  const slot = [key.routeId, version, form].join(" ");
  await cache.set({ key, slot, output: [code], producedArtifacts: {}, createdAt: new Date().toISOString() });
  return code;
}
