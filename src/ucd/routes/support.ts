import { artifact } from "../../pipeline/artifact.ts";
import type { ArtifactDefinition } from "../../pipeline/artifact.ts";
import type { FileContext } from "../../pipeline/file.ts";
import { BUILT_IN, setFingerprint } from "../../pipeline/fingerprint.ts";
import type { PipelineRouteDefinition, ResolveContext } from "../../pipeline/route.ts";
import { RowBlock } from "../../pipeline/rows.ts";
import { checkHeader } from "../header.ts";
import { checkRowCount } from "../lines.ts";

/** An artifact of a built-in route, whose type the compiler has checked already. */
export const TRUSTED: ArtifactDefinition = artifact({ "~standard": { validate: (value) => ({ value }) } });

export type Scanner<Row> = (text: string, location: string) => readonly Row[];

/** Lets the properties of one file share its rows for as long as a run holds the file. */
export function scanOnce<Row>(
  scan: Scanner<Row>,
): (text: string, location: string, file: FileContext) => readonly Row[] {
  const scans = new WeakMap<FileContext, { text?: string; rows?: readonly Row[] }>();
  return (text, location, file) => {
    const last = scans.get(file) ?? {};
    scans.set(file, last);
    if (last.text !== text) Object.assign(last, { rows: scan(text, location), text });
    return last.rows!;
  };
}

interface BuiltinRoute<Row> extends Pick<PipelineRouteDefinition, "id" | "filter" | "depends" | "emits" | "provides"> {
  scan(text: string, location: string, file: FileContext): readonly Row[];
  resolve(context: ResolveContext, rows: readonly Row[]): unknown[];
}

export function builtinRoute<Row>({ scan, resolve, ...fields }: BuiltinRoute<Row>): PipelineRouteDefinition {
  const route: PipelineRouteDefinition = {
    ...fields,
    async *parser({ file, location = file.path, readContent }) {
      const text = await readContent();
      checkHeader(text, file, location);
      checkRowCount(text, location);
      yield new RowBlock(scan(text, location, file));
    },
    async resolver(context: ResolveContext, blocks: AsyncIterable<RowBlock<Row>>) {
      for await (const { rows } of blocks) return resolve(context, rows);
      return [];
    },
  };
  return setFingerprint(route, BUILT_IN);
}
