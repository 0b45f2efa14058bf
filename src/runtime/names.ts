import { syllableName } from "./hangul.ts";
import { hex } from "./numbers.ts";
import { table } from "./table.ts";

/** `null` stands for a Hangul syllable's name. */
export function storedName(name: string | null, codePoint: number): string {
  return name ?? syllableName(codePoint);
}

export function nameGetter(packed: string, names: (string | null)[]): (codePoint: number) => string | undefined {
  const nameAt = table(packed, [undefined, ...names.slice(1)]);
  return (codePoint) => {
    const name = nameAt(codePoint);
    if (name === null) return syllableName(codePoint);
    return name?.endsWith("-*") ? name.slice(0, -1) + hex(codePoint) : name;
  };
}
