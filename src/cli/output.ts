import { messageOf } from "../support/errors.ts";
import { isOffline } from "../support/offline.ts";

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

/** An error's message. Builds give it too, so it knows of the option `offline`, but not of the flag that lifts it. */
export function problemOf(error: unknown, offline: boolean = isOffline(error)): string {
  return messageOf(error) + (offline ? " Or pass --online." : "");
}

export function warn(message: string): void {
  process.stderr.write(`[vite-plugin-ucd] ${message}\n`);
}

export function plural(count: number, noun: string): string {
  return `${count} ${noun}${count === 1 ? "" : "s"}`;
}

/** Lines in which the cells of each column start below each other. */
export function columns(rows: readonly (readonly string[])[]): string[] {
  const widths =
    rows[0]?.map((_, index) => rows.reduce((most, row) => Math.max(most, row[index]?.length ?? 0), 0)) ?? [];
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
