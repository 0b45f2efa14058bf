import { fileAt, storePath } from "./file.ts";
import type { FileContext } from "./file.ts";
import { definePipelineSource } from "./source.ts";
import type { SourceBackend } from "./source.ts";

interface MemoryFile {
  /** Routes see it as it is. The other sources give paths like `ucd/emoji/emoji-data.txt`. */
  path: string;
  content: string | Uint8Array;
  /** Default: the innermost folder of `path`, or `ucd`. */
  dir?: string;
}

interface MemorySourceOptions<Id> {
  /** @default "memory" */
  id?: Id;
  /** By version, like `16.0.0`. */
  files: Readonly<Record<string, readonly MemoryFile[]>>;
}

/** A source of the files that it is given, to test a pipeline on. */
export function createMemorySource<const Id extends string = "memory">(
  options: MemorySourceOptions<Id>,
): { id: Id; backend: SourceBackend } {
  const { id = "memory" as Id, files = {} } = options ?? {};
  for (const [version, list] of Object.entries(files)) checkFiles(list, `Source "${id}": files["${version}"]`);
  const filesOf = (version: string): readonly MemoryFile[] => (Object.hasOwn(files, version) ? files[version]! : []);

  async function readFile({ version, path }: FileContext): Promise<string | Uint8Array> {
    const found = filesOf(version).find((file) => file.path === path);
    if (!found) throw new Error(`Source "${id}" has no ${path} of version ${version}`);
    return found.content;
  }

  const backend: SourceBackend = {
    readFile,
    getMetadata: async (file) => ({ size: Buffer.byteLength(await readFile(file)) }),
    listFiles: async (version) =>
      filesOf(version).map(({ path, dir }) => ({ ...fileAt(version, path), path, ...(dir && { dir }) })),
  };
  return definePipelineSource({ id, backend });
}

function checkFiles(files: readonly MemoryFile[], subject: string): void {
  const isFile = (file: MemoryFile | undefined): boolean =>
    typeof file?.path === "string" &&
    /[^/]$/.test(file.path) &&
    (typeof file.content === "string" || file.content instanceof Uint8Array);
  if (!Array.isArray(files) || !files.every(isFile))
    throw new TypeError(`${subject} must be an array of { path, content }`);
  const paths = files.map(({ path }) => storePath(path));
  const twice = paths.find((path, index) => paths.indexOf(path) < index);
  if (twice) throw new TypeError(`${subject} has ${twice} twice`);
}
