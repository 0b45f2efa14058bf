import { entryOf } from "./cache.ts";
import type { CacheKey, CacheStore } from "./cache.ts";
import { parseDependency } from "./dependency.ts";
import { copierFor, execute } from "./execute.ts";
import type { Task, TaskResult } from "./execute.ts";
import { BUILT_IN, fingerprintOf, identityOf } from "./fingerprint.ts";
import { BUILD_ID, isPlainData, sha256 } from "../support/hash.ts";
import { outputsKey } from "./scope.ts";

/** Stands where the name of an artifact would. */
const FURTHER_READS = "\0reads";

/**
 * Runs a task unless the cache has its result.
 *
 * The key covers the declared dependencies. What else a resolver reads (a pre-built artifact, say) is known only after
 * it ran: then the entry under the first key just lists those reads, and a second key, which covers them, has the result.
 */
export async function executeCached(
  task: Task,
  store: Pick<CacheStore, "get" | "set">,
  salt: string,
): Promise<TaskResult> {
  const { route, version, input, content, scope, emit } = task;
  const event = { routeId: route.id, file: input.file, version };
  const copy = copierFor(route);
  const fingerprint = fingerprintOf(route);
  const code = fingerprint ?? identityOf(route);
  const inputHash = sha256(JSON.stringify([BUILD_ID, salt, code, input.source.id, input.file.path, content.hash]));
  const keyFor = (reads: string[]): CacheKey => ({
    routeId: route.id,
    version,
    inputHash,
    artifactHashes: Object.fromEntries(reads.map((key) => [key, scope.get(key)?.hash ?? sha256("")])),
  });
  const declared = (route.depends ?? [])
    .map(parseDependency)
    .map((dependency) =>
      dependency.type === "route" ? outputsKey(dependency.routeId) : `${dependency.routeId}:${dependency.artifactName}`,
    );

  const firstKey = keyFor(declared);
  const first = await store.get(firstKey);
  const listed = first?.producedArtifacts[FURTHER_READS] as string[] | undefined;
  const reads = [...declared, ...(listed ?? [])];
  const entry = listed ? await store.get(keyFor(reads)) : first;
  if (entry) {
    emit({ type: "cache:hit", ...event });
    return { outputs: copy(entry.output), artifacts: entry.producedArtifacts, reads, cached: true };
  }

  emit({ type: "cache:miss", ...event });
  const result = await execute(task);
  // Whoever is given a value that can't be copied could change the one in the cache.
  if (fingerprint !== BUILT_IN && !isPlainData([result.outputs, result.artifacts])) return result;
  const further = result.reads.filter((key) => !declared.includes(key));
  const key = keyFor([...declared, ...further]);
  const slot = JSON.stringify([route.id, version, input.file.path]);
  const processLocal = !fingerprint || Object.keys(key.artifactHashes).some((read) => scope.get(read)?.opaque);
  await store.set(entryOf(key, copy(result.outputs), { slot, processLocal, producedArtifacts: result.artifacts }));
  if (further.length > 0) {
    const producedArtifacts = { [FURTHER_READS]: further };
    await store.set(entryOf(firstKey, [], { slot: `${slot} reads`, processLocal, producedArtifacts }));
  }
  emit({ type: "cache:store", ...event });
  return result;
}
