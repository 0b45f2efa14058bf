import { readdirSync, readFileSync } from "node:fs";
import { join, posix } from "node:path";
import { isolatedDeclarationSync } from "rolldown/experimental";
import { transformSync } from "rolldown/utils";
import { ALGORITHMS } from "../../algorithms/catalogue.ts";
import { INNER_PREFIX, SHARED } from "../../codegen/inner-import.ts";
import { PREFIX } from "../../modules/ids.ts";
import { algorithmAt, indexOf, reachedFrom, SAME_VERSION } from "../../modules/shipped.ts";
import type { ShippedFile } from "../../modules/shipped.ts";

/** In the compiler's output, each import or re-export is a line. */
const SOURCE = /(?<=^(?:import|export) [^"=]* from ")[^"]*/gm;
const PROPERTY = new RegExp(`^${PREFIX}${SAME_VERSION}/(?!text/)([^/?]+)`);

/** Compiles runtime/, and each algorithm's index.ts with all that it imports. `folder` is `src`. */
export function collectShipped(folder: string): Record<string, ShippedFile> {
  const decoders = readdirSync(join(folder, "runtime")).map((name) => `runtime/${name.replace(/\.ts$/, "")}`);
  const paths = new Set([...decoders.toSorted(), ...Object.keys(ALGORITHMS).map(indexOf)]);
  const files: Record<string, ShippedFile> = {};
  for (const path of paths) {
    const isTables = algorithmAt(path, "tables") !== undefined;
    files[path] = isTables
      ? { imports: [], properties: [] }
      : compile(path, readFileSync(join(folder, `${path}.ts`), "utf8"));
    for (const imported of files[path].imports) paths.add(imported);
  }

  // A file is made for each version if it leads to data. Any other is in a bundle once.
  const hasData = (path: string): boolean => files[path]!.code === undefined || files[path]!.properties.length > 0;
  const idOf = (path: string): string => {
    const algorithm = algorithmAt(path, "index");
    if (algorithm) return `${INNER_PREFIX}${SAME_VERSION}/text/${algorithm}@text`;
    const isOwn = reachedFrom(path, files).some((each) => hasData(each) || algorithmAt(each, "index"));
    return `${INNER_PREFIX}${isOwn ? SAME_VERSION : SHARED}/${path}@inner`;
  };
  for (const [path, file] of Object.entries(files))
    file.code &&= file.code.replace(SOURCE, (source) =>
      PROPERTY.test(source) ? source : idOf(targetOf(path, source)),
    );
  return files;
}

function targetOf(importer: string, source: string): string {
  const target = posix.join(posix.dirname(importer), source).replace(/\.ts$/, "");
  if (source.startsWith(".") && /^(?:runtime|algorithms)\//.test(target)) return target;
  throw new Error(
    `src/${importer}.ts imports "${source}". Shipped code may import files of runtime/ and algorithms/, and ${PREFIX}${SAME_VERSION}/<Property>.`,
  );
}

function compile(path: string, text: string): ShippedFile {
  const { code } = checked(path, transformSync(`${path}.ts`, text, { tsconfig: false }));
  const sources = code.match(SOURCE) ?? [];
  return {
    // Comments would count in what a build reports, and stand in generated files.
    code: code.replace(/^\s*(?:\/\/.*|\/\*\*[^]*?\*\/)\n/gm, ""),
    imports: sources.filter((source) => !PROPERTY.test(source)).map((source) => targetOf(path, source)),
    properties: sources.flatMap((source) => PROPERTY.exec(source)?.[1] ?? []),
    types: algorithmAt(path, "index") ? declarationsOf(path, text) : undefined,
  };
}

/** As the lines inside a `declare module`. */
function declarationsOf(path: string, text: string): string[] {
  const { code } = checked(path, isolatedDeclarationSync(`${path}.ts`, text));
  if (/\bimport\b.*"|\bfrom "/.test(code))
    throw new Error(`The types that src/${path}.ts exports come from another file. Write them out in it.`);
  return code
    .replace(/^(export )?declare /gm, "$1")
    .replace(/^\t+/gm, (tabs) => "  ".repeat(tabs.length))
    .trimEnd()
    .split("\n");
}

function checked<Result extends { errors: { message: string }[] }>(path: string, result: Result): Result {
  if (result.errors.length > 0) throw new Error(`src/${path}.ts: ${result.errors[0]!.message}`);
  return result;
}
