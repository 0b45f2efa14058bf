import type { FileContext } from "../pipeline/file.ts";
import { DataError } from "../support/errors.ts";
import { emojiVersionOf } from "./files.ts";

/** The version that a file's opening comments give: `16.0.0`, or `16.0` in emoji files. */
export function headerVersion(text: string): string | undefined {
  const header = /^(?:[ \t]*(?:#.*)?\n){0,40}/.exec(`${text.slice(0, 4096)}\n`)![0];
  const named = /^[\s#]*[\w-]+-(\d+\.\d+\.\d+)(?:d\d+)?\.txt[ \t]*$/m.exec(
    header.replace(/^[\s#]*/, "").split("\n", 1)[0]!,
  );
  const stated = /^#\s*Unicode version:?\s*(\d+\.\d+\.\d+)\s*$/im.exec(header);
  const ofStandard = /^[\s#]*(?:emoji-|confusables|Identifier(?:Status|Type)|IdnaMappingTable)/i.test(header)
    ? /^#\s*(?:Version:|Used with Emoji Version)\s*(\d+\.\d+(?:\.\d+)?)/m.exec(header)
    : null;
  return (named ?? stated ?? ofStandard)?.[1];
}

/** Files that a version took over unchanged from the one before, header and all. */
const CARRIED_OVER: [version: string, names: RegExp, header: string][] = [
  ["5.0.0", /^StandardizedVariants/i, "4.1.0"],
  ["12.1.0", /^(?:Unihan|NushuSources|TangutSources)/i, "12.0.0"],
];

/** Whether the file called `name`, whose header says `found`, belongs to `version`. */
export function headerFits(name: string, found: string, version: string): boolean {
  if (`${version}.`.startsWith(`${found}.`) || found === emojiVersionOf(version)) return true;
  return CARRIED_OVER.some(([later, names, header]) => later === version && header === found && names.test(name));
}

export function checkHeader(text: string, { name, version }: FileContext, location: string): void {
  const found = headerVersion(text);
  if (found !== undefined && !headerFits(name, found, version)) {
    throw new DataError(`the header says Unicode ${found}, but the file is read as Unicode ${version}`, location);
  }
}
