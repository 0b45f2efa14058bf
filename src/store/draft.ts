import { deliveryOf } from "../fs/delivery.ts";

// A draft changes until its version is released, so it may be read but never kept.

const marked = new WeakSet<Uint8Array>();

export function markAsDraft(bytes: Uint8Array): void {
  marked.add(bytes);
}

/** unicode.org redirects the version that is being prepared to `/Public/draft/`. */
export function isDraft(bytes: Uint8Array): boolean {
  return marked.has(bytes) || /\/draft\//i.test(deliveryOf(bytes)?.movedTo ?? "");
}

export function draftNotice(version: string): string {
  return `Unicode ${version} is not released: the server gave a draft, which may still change`;
}
