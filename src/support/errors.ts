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

/** The version has no such property, or the sources lack its file. */
export class AbsentError extends Error {}

/** For a `catch` that takes what is absent as nothing. */
export function unlessAbsent(error: unknown): undefined {
  if (!(error instanceof AbsentError)) throw error;
}

export function messageOf(error: unknown): string {
  return error instanceof Error ? error.message : String(error);
}
