/** A request that the option `offline` forbids. */
export class OfflineError extends Error {
  override name = "OfflineError";
}

/** Whether an error, or one of its causes, is such a refusal, from any copy of this package. */
export function isOffline(error: unknown): boolean {
  return error instanceof Error && (error.name === "OfflineError" || isOffline(error.cause));
}
