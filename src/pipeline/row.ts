import type { Logger } from "../support/logger.ts";
import type { FileContext } from "./file.ts";
import type { SourceFileContext } from "./source.ts";

/** One line of a data file. Code points are in hex. */
export interface ParsedRow {
  sourceFile: string;
  kind: "range" | "point" | "sequence" | "alias";
  start?: string;
  end?: string;
  codePoint?: string;
  sequence?: string[];
  property?: string;
  value?: string | string[];
  meta?: Record<string, unknown>;
}

/** What a run always gives parsers, transforms and resolvers. A context that is made by hand, as in a test, may do without. */
export interface RunContext {
  file: SourceFileContext;
  logger: Logger;
}

export interface ParseContext {
  file: FileContext;
  logger?: Logger;
  /** The file's path or URL, for messages. */
  location?: string;
  /** The whole text, with `\n` line ends and no byte-order mark. */
  readContent(): Promise<string>;
  /** Every line, comments and blank ones too. */
  readLines(): AsyncIterable<string>;
  /** True for a `#` line or a blank one. */
  isComment(line: string): boolean;
}

export type Parser<Row = ParsedRow> = (context: ParseContext) => AsyncIterable<Row>;

/** A parser that may count on being called by a run. */
export type RouteParser<Row = ParsedRow> = (context: ParseContext & RunContext) => AsyncIterable<Row>;

/** Whatever names code points as rows and entries do. */
export interface Positioned {
  start?: string;
  end?: string;
  range?: string;
  codePoint?: string;
  sequence?: readonly string[];
}

/** Sorts by code point as a number (`102B` before `102A0`). Equal items keep their order. */
export function sortByPosition<Item extends Positioned>(items: Iterable<Item>): Item[] {
  const keyed = Array.from(items, (item) => {
    const points = item.sequence ?? [item.codePoint ?? item.start ?? item.range ?? ""];
    return { item, key: points.map((hex) => parseInt(hex, 16) || 0) };
  });
  keyed.sort(({ key: a }, { key: b }) => {
    const differs = a.findIndex((point, index) => point !== b[index]);
    return differs < 0 || differs >= b.length ? a.length - b.length : a[differs]! - b[differs]!;
  });
  return keyed.map(({ item }) => item);
}
