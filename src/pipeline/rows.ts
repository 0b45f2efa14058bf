import { traitsOf } from "./filters.ts";
import type { PipelineFilter } from "./filters.ts";
import type { Content, InputFile } from "./inputs.ts";
import type { ParseContext, ParsedRow, Parser } from "./row.ts";

function createParseContext({ file, location }: InputFile, content: Content): ParseContext {
  return {
    file,
    location,
    readContent: async () => content.text(),
    async *readLines() {
      const text = content.text();
      for (let start = 0; start < text.length;) {
        const lineEnd = text.indexOf("\n", start);
        const end = lineEnd < 0 ? text.length : lineEnd;
        yield text.slice(start, end);
        start = end + 1;
      }
    },
    isComment: (line) => /^\s*(?:#|$)/.test(line),
  };
}

/** Many rows, yielded as one item by a parser whose resolver needs them all. It spares a promise per row. */
export class RowBlock<Row> {
  readonly rows: readonly Row[];

  constructor(rows: readonly Row[]) {
    this.rows = rows;
  }
}

interface RowOptions {
  parser: Parser<unknown>;
  filter?: PipelineFilter;
  signal?: AbortSignal;
  /** Counts parsed rows, selected or not. */
  onRows?(count: number): void;
}

/** The rows of a file that pass the filter, parsed as they are asked for. */
export async function* readRows(input: InputFile, content: Content, options: RowOptions): AsyncIterable<unknown> {
  const { parser, filter, signal, onRows } = options;
  const rowFilter = filter && traitsOf(filter).readsRows ? filter : undefined;
  const source = { id: input.source.id };
  for await (const row of parser(createParseContext(input, content))) {
    signal?.throwIfAborted();
    onRows?.(row instanceof RowBlock ? row.rows.length : 1);
    if (!rowFilter || rowFilter({ file: input.file, row: row as ParsedRow, source })) yield row;
  }
}
