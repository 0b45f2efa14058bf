import { fileHashOf, headerLength } from "./hash.ts";

/** A snapshot's `fileHash` for this content. */
export async function computeFileHash(content: string | Uint8Array): Promise<string> {
  return fileHashOf(content);
}

/** A snapshot's `hash` for this text. */
export async function computeFileHashWithoutUCDHeader(text: string): Promise<string> {
  return fileHashOf(stripUnicodeHeader(text));
}

/** The text without the opening comments that give its name, date and copyright. */
export function stripUnicodeHeader(text: string): string {
  const bytes = Buffer.from(text);
  return text.slice(bytes.toString("utf8", 0, headerLength(bytes)).length);
}
