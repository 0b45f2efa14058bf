import { isOffline } from "../support/offline.ts";

class AdvisedError extends Error {}

/** Adds the command that vendors the files of `target`, an id without its prefix, to an error for want of them. */
export async function withOfflineAdvice<Result>(target: string, reading: Promise<Result>): Promise<Result> {
  try {
    return await reading;
  } catch (error) {
    if (!isOffline(error)) throw error;
    // The advice for a whole import replaces that for one of its parts.
    const cause = error instanceof AdvisedError ? error.cause : error;
    const word = /^[\w./-]+$/.test(target) ? target : JSON.stringify(target);
    const advice = `To vendor just the files that this needs, run \`npx vite-plugin-ucd store mirror ${word} --online\`.`;
    throw new AdvisedError(`${(cause as Error).message}\n  ${advice}`, { cause });
  }
}
