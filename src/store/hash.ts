import { isUtf8 } from "node:buffer";
import { asBuffer } from "../support/bytes.ts";
import { sha256 } from "../support/hash.ts";

/** What a snapshot knows of a file. */
export interface FileRecord {
  /** Of the file without its header, so it is equal across versions where the data is. */
  hash: string;
  /** Of the whole file. */
  fileHash: string;
  size: number;
}

const HEADER_LINE = /^#.*(?:date:|©|unicode®|unicode, inc|\d\.\d+\.\d+\.txt$)/is;

export function recordOf(bytes: Uint8Array): FileRecord {
  const fileHash = fileHashOf(bytes);
  const start = headerLength(asBuffer(bytes));
  return { hash: start ? fileHashOf(bytes.subarray(start)) : fileHash, fileHash, size: bytes.length };
}

/** Whether `bytes` are the recorded file, or that file with other line ends, as a checkout may leave it. */
export function matchesRecord(bytes: Uint8Array, record: FileRecord): boolean {
  if (fileHashOf(bytes) === record.fileHash) return true;
  const text = asBuffer(bytes).toString("latin1");
  return ["\n", "\r\n", "\r"].some((lineEnd) => {
    const converted = text.replace(/\r\n?|\n/g, lineEnd);
    return converted.length === record.size && fileHashOf(Buffer.from(converted, "latin1")) === record.fileHash;
  });
}

/** How many bytes `hash` leaves out. */
export function headerLength(bytes: Buffer): number {
  let length = 0;
  for (let start = 0; start < bytes.length;) {
    const end = bytes.indexOf("\n", start) + 1 || bytes.length;
    const raw = bytes.subarray(start, end);
    const line = raw.toString(isUtf8(raw) ? "utf8" : "latin1").trim();
    if (HEADER_LINE.test(line) || (line === "" && length > 0 && length === start)) length = end;
    else if (line !== "" && line !== "#") break;
    start = end;
  }
  return length;
}

export function fileHashOf(content: string | Uint8Array): string {
  return `sha256:${sha256(content)}`;
}
