/** The command line or the config is wrong, which makes the exit code 2. */
export class UsageError extends Error {}

/** Runs a check of the user's input. */
export function asUsage<T>(check: () => T): T {
  try {
    return check();
  } catch (cause) {
    throw new UsageError((cause as Error).message, { cause });
  }
}

export function warn(message: string): void {
  process.stderr.write(`[vite-plugin-ucd] ${message}\n`);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Lines in which the cells of each column start below each other. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths = rows[0]?.map((_, index) => Math.max(...rows.map((row) => row[index]?.length ?? 0))) ?? [];
  return rows.map((row) =>
    row
      .map((cell, index) => cell.padEnd(widths[index]!))
      .join("  ")
      .trimEnd(),
  );
}

/** JSON in which a map with string keys is an object, any other map or a set an array, and a bigint a string. */
export function toJson(data: unknown): string {
  const plain = (_: string, value: unknown): unknown => {
    if (value instanceof Map && [...value.keys()].every((key) => typeof key === "string"))
      return Object.fromEntries(value);
    if (value instanceof Map || value instanceof Set) return [...value];
    return typeof value === "bigint" ? String(value) : value;
  };
  return JSON.stringify(data, plain, 2);
}
