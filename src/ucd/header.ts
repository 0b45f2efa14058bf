import { DataError } from "../support/errors.ts";

/** The version that a file's opening comments give: `16.0.0`, or `16.0` in emoji files. */
export function headerVersion(text: string): string | undefined {
  const header = /^(?:[ \t]*(?:#.*)?\n){0,40}/.exec(`${text.slice(0, 4096)}\n`)![0];
  const named = /^[\s#]*[\w-]+-(\d+\.\d+\.\d+)(?:d\d+)?\.txt[ \t]*$/m.exec(
    header.replace(/^[\s#]*/, "").split("\n", 1)[0]!,
  );
  const stated = /^#\s*Unicode version:?\s*(\d+\.\d+\.\d+)\s*$/im.exec(header);
  const emoji = /^[\s#]*emoji-/i.test(header)
    ? /^#\s*(?:Version:|Used with Emoji Version)\s*(\d+\.\d+)/m.exec(header)
    : null;
  return (named ?? stated ?? emoji)?.[1];
}

export function checkHeader(text: string, version: string, location: string): void {
  const found = headerVersion(text);
  if (found !== undefined && !`${version}.`.startsWith(`${found}.`)) {
    throw new DataError(`the header says Unicode ${found}, but the file is read as Unicode ${version}`, location);
  }
}
