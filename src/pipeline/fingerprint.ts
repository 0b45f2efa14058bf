import { randomUUID } from "node:crypto";

// A registered symbol, because a pipeline file may hold another copy of this package.
const FINGERPRINT = Symbol.for("vite-plugin-ucd.fingerprint");

/** The fingerprint of built-in routes. Every cache key covers this package's own code already. */
export const BUILT_IN = "built-in";
const identities = new WeakMap<object, string>();

/** Vouches that `hash` covers all code and data that the route closes over, so that its results may be kept on disk. */
export function setFingerprint<Route extends object>(route: Route, hash: string): Route {
  // Not enumerable: `{ ...route, resolver }` is other code, and must not inherit it.
  return Object.defineProperty(route, FINGERPRINT, { value: hash, configurable: true });
}

export function fingerprintOf(route: object): string | undefined {
  return (route as { [FINGERPRINT]?: string })[FINGERPRINT];
}

/** Stands in for a hash of something that can't be hashed: equal for one object, within one process. */
export function identityOf(value: object): string {
  if (!identities.has(value)) identities.set(value, randomUUID());
  return identities.get(value)!;
}
