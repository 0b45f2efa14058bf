import { once } from "./default-export.ts";
import { readSpans, SHARED } from "./texts.ts";

/** UAX44-LM2: case, white space, underscores and medial hyphens don't count, but for the hyphen of U+1180. */
function looseKey(name: string): string {
  const upper = name.toUpperCase();
  const key = upper.replace(/[\s_]|([A-Z\d])-(?=[A-Z\d])/g, "$1");
  return key === "HANGULJUNGSEONGOE" && /O-E[\s_]*$/.test(upper) ? "HANGULJUNGSEONGO-E" : key;
}

export function nameLookup(
  spans: string,
  nameOf: (codePoint: number) => string | undefined,
  aliases: () => [codePoint: number, alias: string][],
): (name: string) => number | undefined {
  const listed = once(() => {
    const byKey = new Map(aliases().map(([codePoint, alias]) => [looseKey(alias), codePoint]));
    for (const [first, last, kind] of readSpans(spans)) {
      // A range has one name, or names that end in their code point. Leaving those out saves 110,000 keys.
      for (let codePoint = first; codePoint <= (kind === SHARED ? first : last); codePoint++) {
        byKey.set(looseKey(nameOf(codePoint)!), codePoint);
      }
    }
    return byKey;
  });
  return (name) => {
    if (typeof name !== "string") return undefined;
    const key = looseKey(name);
    for (let digits = 4; digits <= 6; digits++) {
      const ending = key.slice(-digits);
      const codePoint = /^[\dA-F]+$/.test(ending) ? parseInt(ending, 16) : -1;
      const derived = nameOf(codePoint);
      if (derived && derived.endsWith(`-${ending}`) && looseKey(derived) === key) return codePoint;
    }
    return listed().get(key);
  };
}
