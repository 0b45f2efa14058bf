/** A fault in a data file. The message starts with the file and, where known, the line. */
export class DataError extends Error {
  override name = "DataError";
  readonly location: string;
  readonly line: number | undefined;

  constructor(problem: string, location: string, line?: number) {
    super(`${location}${line === undefined ? "" : `:${line}`}: ${problem}`);
    this.location = location;
    this.line = line;
  }
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
