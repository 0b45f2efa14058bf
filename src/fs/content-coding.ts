import { promisify } from "node:util";
import { brotliDecompress, gunzip, inflate, inflateRaw } from "node:zlib";

type Decoder = (body: Buffer, options: { maxOutputLength: number }) => Promise<Buffer>;

/** Some servers send a bare stream, without the zlib header that RFC 9110 (8.4.1.2) asks for. */
const inflateEither: Decoder = (body, options) => {
  const hasHeader = body.length > 1 && (body[0]! & 0x0f) === 8 && body.readUInt16BE() % 31 === 0;
  return promisify(hasHeader ? inflate : inflateRaw)(body, options);
};

/** Each fails on a stream that was cut short. */
const DECODERS: Record<string, Decoder> = {
  gzip: promisify(gunzip),
  br: promisify(brotliDecompress),
  deflate: inflateEither,
};

const OTHER_COMPRESSIONS = ["zstd", "compress", "dcb", "dcz", "bzip2", "lzma", "xz"];

/**
 * The compressions of a reply's body, from the outermost in. Other words say nothing of the bytes: object stores
 * repeat whatever an uploader wrote in the header, such as `UTF-8`.
 */
export function compressionsOf(headers: Headers): string[] {
  return `${headers.get("content-encoding")},${headers.get("transfer-encoding")}`
    .split(",")
    .map((word) => word.trim().toLowerCase().replace(/^x-/, ""))
    .filter((word) => canDecode(word) || OTHER_COMPRESSIONS.includes(word))
    .toReversed();
}

export function canDecode(compression: string): boolean {
  return Object.hasOwn(DECODERS, compression);
}

/** Past `maxBytes`, the error has the code ERR_BUFFER_TOO_LARGE. */
export async function decompress(body: Buffer, compressions: string[], maxBytes: number): Promise<Buffer> {
  for (const name of compressions) body = await DECODERS[name]!(body, { maxOutputLength: maxBytes });
  return body;
}
