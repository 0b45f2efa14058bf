// What a cached answer was made from, and the check of that which needs no engine.
import type { InputFile, Inputs } from "../pipeline/inputs.ts";
import { officialFile } from "../ucd/official-file.ts";

/** A call of the `Reader`, and the hash of what it gave. */
export type Read = [method: "propertyIfPresent" | "ownNames" | "aliases", args: [string, string?], hash: string];

/** What the sources gave a built-in route that asked for the official file of this name. */
export interface Selection {
  version: string;
  name: string;
  /** `isUsed`: it is behind the answer, and so goes into the lock. Other files were only searched. */
  files: [path: string, hash: string, isUsed: boolean][];
}

export interface Basis {
  /** In the order of asking, so that a check asks nothing that making the answer anew would not. */
  reads: Read[];
  /** Given if built-in routes alone answered the reads. The same files then give the same answers. */
  selections?: Selection[];
}

/** The files behind an answer, if the sources still give each selection. They are held to the lock as they are read. */
export async function filesIfSame(inputs: Inputs, selections: readonly Selection[]): Promise<InputFile[] | undefined> {
  const used = new Set<InputFile>();
  for (const { version, name, files } of selections) {
    const found = await inputs.select(version, officialFile(name));
    if (found.length !== files.length) return undefined;
    for (const [index, [path, hash, isUsed]] of files.entries()) {
      const input = found[index]!;
      if (input.file.path !== path || (await inputs.read(input)).hash !== hash) return undefined;
      if (isUsed) used.add(input);
    }
  }
  return [...used];
}
