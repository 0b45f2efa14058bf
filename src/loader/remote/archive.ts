import { copyFile, mkdir, realpath, symlink, writeFile } from "node:fs/promises";
import { dirname, join, sep } from "node:path";
import { promisify } from "node:util";
import { gunzip } from "node:zlib";
import { Parser } from "tar";
import { removePath } from "../../fs/atomic.ts";
import { MARKER } from "./cache.ts";

const MAX_BYTES = 512 * 1024 * 1024;
const MAX_ENTRIES = 100_000;
const TOO_LARGE = `it unpacks to more than ${MAX_BYTES / 1024 / 1024} MiB or ${MAX_ENTRIES} entries`;

interface Entry {
  type: string;
  path: string;
  linkpath: string;
  chunks: Buffer[];
}

/** Unpacks a .tar.gz, less its top folder, into the empty folder `target`. Links that lead out of it are left out. */
export async function unpackArchive(archive: Uint8Array, target: string): Promise<void> {
  const entries = (await readEntries(archive)).filter(({ path }) => {
    const [first] = segmentsOf(path);
    return first !== undefined && first.toLowerCase() !== MARKER;
  });
  if (entries.length === 0) throw new Error("it holds no files");
  const placeOf = (path: string): string => join(target, ...segmentsOf(path));

  // Symbolic links come after every folder and file, so that nothing is written through one.
  for (const { type, path, linkpath, chunks } of entries) {
    const place = placeOf(path);
    await mkdir(type === "Directory" ? place : dirname(place), { recursive: true });
    if (type.endsWith("File")) await writeFile(place, chunks);
    else if (type === "Link") await copyFile(placeOf(linkpath), place);
  }
  const links: string[] = [];
  for (const { type, path, linkpath } of entries) {
    if (type !== "SymbolicLink") continue;
    // Fails where the name is taken, and on Windows without the right to make links.
    await symlink(linkpath, placeOf(path)).then(
      () => links.push(placeOf(path)),
      () => {},
    );
  }
  const inside = (await realpath(target)) + sep;
  for (const link of links) {
    const destination = await realpath(link).catch(() => "");
    if (!(destination + sep).startsWith(inside)) await removePath(link);
  }
}

/** An entry's path below the top folder. Names are taken as they are: a `%2F` in one is no slash. */
function segmentsOf(path: string): string[] {
  const segments = path.split(/[\\/]/).filter((segment) => segment !== "" && segment !== ".");
  if (/^(?:[\\/]|[a-z]:)/i.test(path) || segments.includes("..")) {
    throw new Error(`its entry ${JSON.stringify(path)} leads out of the repository`);
  }
  return segments.slice(1);
}

async function readEntries(archive: Uint8Array): Promise<Entry[]> {
  const tar = await promisify(gunzip)(archive, { maxOutputLength: MAX_BYTES }).catch((cause) => {
    throw new Error(cause.code === "ERR_BUFFER_TOO_LARGE" ? TOO_LARGE : "it is not a whole .tar.gz file", { cause });
  });
  return new Promise((resolve, reject) => {
    const entries: Entry[] = [];
    let bytes = 0;
    const parser: Parser = new Parser({
      strict: true,
      onReadEntry(entry) {
        bytes += entry.size;
        if (bytes > MAX_BYTES || entries.length === MAX_ENTRIES) return parser.abort(new Error(TOO_LARGE));
        const chunks: Buffer[] = [];
        entries.push({ type: entry.type, path: entry.path, linkpath: entry.linkpath ?? "", chunks });
        entry.on("data", (chunk) => chunks.push(chunk));
      },
    });
    parser.on("error", reject);
    parser.on("end", () => resolve(entries));
    parser.end(tar);
  });
}
