import { didYouMean } from "../support/suggest.ts";
import { compareVersions, normalizeVersion } from "../support/version.ts";
import { EMBEDDED_VERSION } from "./embedded.ts";

const OLDEST = "4.1.0";

/** Only for suggestions, and to spare a request for a version that was skipped. Later ones work all the same. */
export const RELEASED: readonly string[] =
  "4.1 5.0 5.1 5.2 6.0 6.1 6.2 6.3 7.0 8.0 9.0 10.0 11.0 12.0 12.1 13.0 14.0 15.0 15.1 16.0 17.0 18.0"
    .split(" ")
    .map((version) => `${version}.0`);

export function wasNeverReleased(version: string): boolean {
  return !RELEASED.includes(version) && compareVersions(version, RELEASED.at(-1)!) < 0;
}

/** A hint for a version that may be a slip; nothing for a released one. */
export function suggestVersion(text: string): string {
  if (RELEASED.includes(text)) return "";
  const sameMajor = RELEASED.filter((version) => parseInt(version) === parseInt(text.replace(/^v/i, "")));
  const near = didYouMean(text, sameMajor) || didYouMean(text, RELEASED.slice(-4));
  return near || ` Did you mean "${EMBEDDED_VERSION}"?`;
}

/** The full form of a version that may be imported. */
export function checkVersion(text: string, allowed?: readonly string[]): string {
  const version = normalizeVersion(text);
  const choices = allowed?.map((name) => `"${name}"`).join(", ");
  if (version === undefined) {
    const why = /^latest$/i.test(text) ? " Name the version, so that the build means the same next year." : "";
    throw new Error(
      `"${text}" is not a Unicode version.${why}${allowed ? ` The option "versions" allows ${choices}.` : suggestVersion(text)}`,
    );
  }
  if (compareVersions(version, OLDEST) < 0) {
    throw new Error(
      `Unicode ${version} is not supported: its files have another layout. The oldest supported version is ${OLDEST}.`,
    );
  }
  if (allowed && !allowed.includes(version)) {
    throw new Error(`Unicode ${version} is not among the "versions" of the plugin's options: ${choices || "none"}.`);
  }
  return version;
}
