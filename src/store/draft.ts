import { deliveryOf } from "../fs/delivery.ts";
import type { UnicodeVersion } from "./api.ts";
import { statusOf } from "./errors.ts";
import { compareVersions } from "../support/version.ts";

// A draft changes until its version is released, so it may be read but never kept.

/** No server has a draft of this version or an earlier one. */
const SURELY_FINAL = "17.0.0";

const marked = new WeakSet<Uint8Array>();

export function markAsDraft(bytes: Uint8Array): void {
  marked.add(bytes);
}

/** unicode.org redirects the version that is being prepared to `/Public/draft/`. */
export function isDraft(bytes: Uint8Array): boolean {
  return marked.has(bytes) || /\/draft\//i.test(deliveryOf(bytes)?.movedTo ?? "");
}

/** The UCD.js API serves a draft as it does a release, and tells them apart only in its list of versions. */
export async function isListedAsDraft(version: string, list: () => Promise<UnicodeVersion[]>): Promise<boolean> {
  if (compareVersions(version, SURELY_FINAL) <= 0) return false;
  const all = await list().catch((error: unknown) => (statusOf(error) === 404 ? [] : Promise.reject(error)));
  return all.some((listed) => listed.version === version && listed.type === "draft");
}

export function draftNotice(version: string): string {
  return `Unicode ${version} is not released: the server gave a draft, which may still change`;
}
