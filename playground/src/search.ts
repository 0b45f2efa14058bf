import { get as nameOf, lookup } from "virtual:ucd/16.0.0/Name";
import { get as aliasesOf } from "virtual:ucd/16.0.0/Name_Alias";

let index: [codePoint: number, names: string][] | undefined;

/** Names that end in their code point say nothing to search for, and `lookup` finds them. */
function buildIndex(): [number, string][] {
  const rows: [number, string][] = [];
  for (let codePoint = 0; codePoint <= 0x10ffff; codePoint++) {
    const name = nameOf(codePoint);
    const aliases = aliasesOf(codePoint);
    if (name === undefined ? aliases.length === 0 : name.includes(" IDEOGRAPH-")) continue;
    rows.push([codePoint, ` ${[name ?? "", ...aliases.map(({ alias }) => alias)].join(" ").replaceAll("-", " ")}`]);
  }
  return rows;
}

/** An exact name or code first; then the names in which each word of the query starts a word, shortest first. */
export function search(query: string): number[] {
  // Without a prefix a code needs a digit, since "face" is hex too.
  const code = /^(?:U\+|0x|(?=.*\d))(10[\dA-F]{4}|[\dA-F]{4,5})$/i.exec(query)?.[1];
  const exact = [lookup(query), code ? parseInt(code, 16) : undefined].filter((found) => found !== undefined);
  const words = query
    .toUpperCase()
    .split(/[\s_-]+/)
    .map((word) => ` ${word}`);
  const matches = (index ??= buildIndex())
    .filter(([, names]) => words.every((word) => names.includes(word)))
    .sort(([, a], [, b]) => a.length - b.length);
  return [...new Set([...exact, ...matches.map(([codePoint]) => codePoint)])];
}
