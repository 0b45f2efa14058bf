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

/** Whether Windows takes a part of the path for a device, as it does `NUL` and `com1.txt`. */
export function namesDevice(path: string): boolean {
  return /(?:^|[\\/])(?:con|prn|aux|nul|(?:com|lpt)[1-9¹²³]|con(?:in|out)\$) *(?:[.:\\/]|$)/i.test(path);
}

/** On Windows, Node would make a file of such a name that other programs can neither open nor delete. */
export function refuseDevice(path: string): void {
  if (process.platform === "win32" && namesDevice(path)) throw new Error(`On Windows, ${path} names a device`);
}

export function isRunning(pid: number): boolean {
  try {
    // Signal 0 is not sent; it only asks whether the process exists.
    return process.kill(pid, 0);
  } catch (error) {
    return codeOf(error) === "EPERM";
  }
}
