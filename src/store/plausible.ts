/** What a download is instead of the file called `name`, as in "an HTML page"; `undefined` if it may be that file. */
export function impostorFor(name: string, bytes: Uint8Array): string | undefined {
  const head = new TextDecoder().decode(bytes.subarray(0, 1024)).trimStart();
  if (
    !/\.(?:x?html?|xml|svg|md)$/i.test(name) &&
    /^<(?:[!?]|(?:html|head|body|title|meta|script|h1|div|p)\b)/i.test(head)
  ) {
    return "an HTML page";
  }
  if (head.startsWith("version https://git-lfs.")) return "a Git LFS pointer";
  if (!/\.txt$/i.test(name)) return undefined;
  if (head === "" && bytes.length <= 1024) return "an empty file";
  if (head.startsWith("PK\x03\x04")) return "a zip archive";
  const magic = Buffer.from(bytes.subarray(0, 4)).toString("hex");
  if (/^(?:1f8b|28b52ffd|fd377a58)/.test(magic)) return "a compressed file";
  return /^\[?\s*\{\s*"/.test(head) ? "JSON" : undefined;
}

export const IMPOSTOR_ADVICE = "Check the address, and that no proxy or login page answers in the server's place.";
