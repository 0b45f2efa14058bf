// How a part of the shipped cache is compressed. Most of it is the text of JSON assets, whose code points count upwards.
// Written apart, as gaps and lengths, they take the assets from 680 kB to 360.
import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";

/** The start of an asset's entry, inside a JSON string. */
const HEAD = /\{\\"(?:codePoint|range)\\":\\"([\dA-F]+)(?:\.\.([\dA-F]+))?\\",\\"value\\":/g;
/** JSON has no raw control character. */
const MARK = "\u0001";

const hex = (codePoint: number): string => codePoint.toString(16).toUpperCase().padStart(4, "0");

function headOf(first: number, last: number): string {
  const place = first === last ? `codePoint\\":\\"${hex(first)}` : `range\\":\\"${hex(first)}..${hex(last)}`;
  return `{\\"${place}\\",\\"value\\":`;
}

export function packPart(part: unknown): Buffer {
  const numbers: number[] = [];
  let next = 0;
  const rest = JSON.stringify(part).replace(HEAD, (head, from: string, to: string = from) => {
    const [first, last] = [parseInt(from, 16), parseInt(to, 16)];
    if (head !== headOf(first, last)) return head;
    numbers.push(first - next, last - first);
    next = last + 1;
    return MARK;
  });
  // The next quality that helps saves a tenth, and takes ten times as long.
  return brotliCompressSync(`${JSON.stringify(numbers)}${MARK}${rest}`, {
    params: { [constants.BROTLI_PARAM_QUALITY]: 7 },
  });
}

export function unpackPart(bytes: Uint8Array): unknown {
  const pieces = brotliDecompressSync(bytes).toString().split(MARK);
  const numbers = JSON.parse(pieces[0]!) as number[];
  let text = pieces[1]!;
  for (let at = 0, next = 0; at < numbers.length; at += 2) {
    const first = next + numbers[at]!;
    next = first + numbers[at + 1]! + 1;
    text += headOf(first, next - 1) + pieces[at / 2 + 2]!;
  }
  return JSON.parse(text);
}
