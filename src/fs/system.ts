import { readFileSync } from "node:fs";

/** The `code` of a system error, such as `ENOENT`. */
export function codeOf(error: unknown): string | undefined {
  return (error as NodeJS.ErrnoException | undefined)?.code;
}

/** The file's bytes, or `undefined` if there is no such file. */
export async function readIfPresent(path: string): Promise<Buffer | undefined> {
  try {
    // For a small file, the four trips through the thread pool would cost more than the reading.
    return readFileSync(path);
  } catch (error) {
    if (codeOf(error) === "ENOENT") return undefined;
    throw error;
  }
}

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not sent; it only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
