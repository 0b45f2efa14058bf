/** What our modules import each other by. It has the prefix of the public ids, which a config's `external` may exempt. */
export const INNER_PREFIX = "virtual:ucd/internal/";

/** Stands for the version in the id of a file that is the same in all. */
export const SHARED = "shared";

/** The id to import such a file by. Its path counts from `src/`, and has no extension. */
export function sharedImport(path: string): string {
  return `${INNER_PREFIX}${SHARED}/${path}@inner`;
}
