import { isAscii, isUtf8 } from "node:buffer";
import { asBuffer } from "../support/bytes.ts";
import { DataError } from "../support/errors.ts";

/** The largest real file, the single Unihan.txt of old versions, has about 30 MB. */
export const MAX_FILE_BYTES: number = 128 * 1024 * 1024;
/** The longest real line has under 2,000 characters. */
const MAX_LINE_LENGTH = 100_000;

export function checkFileSize(size: number, location: string): void {
  if (size > MAX_FILE_BYTES) {
    throw new DataError(`the file is over the limit of ${MAX_FILE_BYTES / 1024 / 1024} MiB`, location);
  }
}

/** A data file's text, with `\n` line ends and no byte-order mark. Refuses what is no data file. */
export function decodeText(bytes: Uint8Array, location: string): string {
  checkFileSize(bytes.length, location);
  let text = decodeBytes(asBuffer(bytes), location);
  if (text.includes("\r")) text = text.replace(/\r\n?/g, "\n");
  // Files that were joined, or saved twice, have a mark on later lines too.
  if (text.includes("\uFEFF")) text = text.replace(/^\uFEFF+/gm, "");
  const impostor = looksLike(text, location);
  if (impostor) throw new DataError(`this looks like ${impostor}, not a Unicode data file`, location);
  checkLineLengths(text, location);
  return text;
}

function decodeBytes(bytes: Buffer, location: string): string {
  const mark = bytes.toString("hex", 0, 4);
  if (mark === "fffe0000" || mark === "0000feff") throw new DataError("this is UTF-32; save it as UTF-8", location);
  if (mark.startsWith("fffe") || mark.startsWith("feff")) {
    if (bytes.length % 2) throw new DataError("this looks like UTF-16 that was cut short", location);
    return (mark.startsWith("fffe") ? bytes : Buffer.from(bytes).swap16()).toString("utf16le");
  }
  if (isAscii(bytes)) return bytes.toString("latin1");
  if (isUtf8(bytes)) return bytes.toString("utf8");
  if (bytes.includes(0)) return bytes.toString("latin1");
  return decodeLegacyComments(bytes, location);
}

/** Old UCD files have Latin-1 in comments. In data, the code page can't be told, so it is an error there. */
function decodeLegacyComments(bytes: Buffer, location: string): string {
  const lines = bytes.toString("latin1").split(/\r\n?|\n/);
  return lines
    .map((line, index) => {
      if (!/[\x80-\xFF]/.test(line)) return line;
      const raw = Buffer.from(line, "latin1");
      if (isUtf8(raw)) return raw.toString("utf8");
      const comment = line.indexOf("#");
      if (comment >= 0 && isUtf8(raw.subarray(0, comment))) {
        return raw.toString("utf8", 0, comment) + line.slice(comment);
      }
      // NamesList.txt is prose throughout, and Latin-1 by definition before Unicode 6.2.
      if (location.endsWith("NamesList.txt")) return line;
      throw new DataError(`"${line.slice(0, 80)}" is not valid UTF-8; save the file as UTF-8`, location, index + 1);
    })
    .join("\n");
}

function looksLike(text: string, location: string): string | undefined {
  const head = text.slice(0, 512).trimStart();
  if (head.startsWith("PK\x03\x04")) return "a zip archive";
  if (head.startsWith("version https://git-lfs.")) return "a Git LFS pointer (run `git lfs pull`)";
  if (text.slice(0, 512).includes("\0")) return "binary data, or UTF-16 without a byte-order mark";
  if (!/\.txt$/i.test(location)) return undefined;
  if (!/\S/.test(text)) return "an empty file";
  if (/^<(?:!doctype|!--|\?xml|html|head|body|title|meta|h1)/i.test(head)) return "an HTML page";
  return undefined;
}

function checkLineLengths(text: string, location: string): void {
  for (let start = 0; start + MAX_LINE_LENGTH < text.length;) {
    const end = text.lastIndexOf("\n", start + MAX_LINE_LENGTH);
    if (end < start) {
      const line = text.slice(0, start).split("\n").length;
      throw new DataError(`the line is over the limit of ${MAX_LINE_LENGTH} characters`, location, line);
    }
    start = end + 1;
  }
}
