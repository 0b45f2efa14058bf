import { eachRun } from "./table.ts";

/** UAX44-LM2: case, white space, underscores and medial hyphens don't count, but for the hyphen of U+1180. */
function looseKey(name: string): string {
  const upper = name.toUpperCase();
  const key = upper.replace(/([A-Z\d])-(?=[A-Z\d])/g, "$1").replace(/[\s_]/g, "");
  return key === "HANGULJUNGSEONGOE" && /O-E[\s_]*$/.test(upper) ? "HANGULJUNGSEONGO-E" : key;
}

export function nameLookup(
  packed: string,
  get: (codePoint: number) => string | undefined,
  aliases: [codePoint: number, alias: string][],
): (name: string) => number | undefined {
  let index: Map<string, number> | undefined;
  return (name) => {
    if (!index) {
      const made = (index = new Map(aliases.map(([codePoint, alias]) => [looseKey(alias), codePoint])));
      eachRun(packed, (start, end, slot) => {
        for (let codePoint = start; slot && codePoint < end; codePoint++)
          made.set(looseKey(get(codePoint)!), codePoint);
      });
    }
    return typeof name === "string" ? index.get(looseKey(name)) : undefined;
  };
}
