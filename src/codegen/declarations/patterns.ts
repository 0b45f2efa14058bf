import { memo } from "../../support/memo.ts";

const WITH_BODY = /^declare module "(.*)" \{\n([^]*?)^\}$/gm;
const GLOBAL = /^declare const (\w+): typeof import\("(.*)"\)/gm;
const REPEAT = /^declare module "(.*)" \{ export (?:default (\w+)|.*? from "(.*?)")/gm;

/** Reads the text of a `DeclarationFile` whose names are all patterns. Gives the body that TypeScript finds for an id. */
export function bodyFinder(text: string): (id: string) => string | undefined {
  const bodies = new Map(Array.from(text.matchAll(WITH_BODY), ([, pattern, body]) => [pattern!, body!]));
  const homes = new Map(Array.from(text.matchAll(GLOBAL), ([, name, home]) => [name!, home!]));
  for (const [, pattern, global, home = homes.get(global!)] of text.matchAll(REPEAT))
    bodies.set(pattern!, bodies.get(home!)!);

  const byEnding = new Map<string, { start: string; body: string; order: number }[]>();
  for (const [order, [pattern, body]] of [...bodies].entries()) {
    const [start = "", ending = ""] = pattern.split("*");
    memo(byEnding, ending, () => []).push({ start, body, order });
  }
  return (id) => {
    const matching = Array.from({ length: id.length + 1 }, (_, at) =>
      (byEnding.get(id.slice(at)) ?? []).filter(({ start }) => start.length <= at && id.startsWith(start)),
    );
    // The pattern with the most before its star wins, and of those the first.
    return matching.flat().toSorted((a, b) => b.start.length - a.start.length || a.order - b.order)[0]?.body;
  };
}
