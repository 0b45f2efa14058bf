import { extname, relative, resolve, sep } from "node:path";
import { importModule } from "../../modules/module.ts";
import type { Project } from "../../project/project.ts";
import { configsIn } from "../find-project.ts";
import type { Flags } from "../flags.ts";
import { UsageError } from "../output.ts";
import type { Request } from "./request.ts";
import { realPathOf } from "./write.ts";

/** The command as it is run in the project's folder. It is the same however, and wherever, the request was spelt. */
export async function commandOf(project: Project, request: Request, flags: Flags): Promise<string> {
  const { entry, out, format, dts, isLiteral, isEs5, isWhole } = request;
  const { root } = project.options;
  const [config, mode = "production"] = [flags.text("config"), flags.text("mode")];
  const configPath = config && pathFrom(root, config);
  const isFound = configsIn(root).some((path, index) => index === 0 && pathFrom(root, path) === configPath);
  const words = [
    entry.id ? (await importModule(project, entry.id)).id : pathFrom(root, entry.path),
    ["--out", pathFrom(root, out)],
    isLiteral && format !== "json" ? "--literal" : [],
    format === "cjs" && extname(out) === ".js" ? ["--format", "cjs"] : [],
    isWhole && (format === "cjs" || format === "json") ? ["--exports", "default"] : [],
    isEs5 ? ["--target", "es5"] : [],
    !dts && (format === "esm" || format === "cjs") ? "--no-dts" : [],
    configPath && !isFound ? ["--config", configPath] : [],
    // A config elsewhere may count its own `root` from there.
    configPath?.startsWith("../") ? ["--root", "."] : [],
    mode === "production" ? [] : ["--mode", mode],
  ];
  return `npx vite-plugin-ucd generate ${words.flat().map(shellWord).join(" ")}`;
}

function pathFrom(root: string, path: string): string {
  const direct = relative(root, resolve(path));
  // A way out of the project may be only another way in, through a link.
  const inner = direct.split(sep)[0] === ".." ? relative(realPathOf(root), realPathOf(path)) : direct;
  return inner.replaceAll(sep, "/").replace(/^-/, "./-");
}

/** For a POSIX shell. Where double quotes will do, they suit those of Windows too. */
function shellWord(word: string): string {
  if (/[\n\r\u2028\u2029]/.test(word)) {
    throw new UsageError(`${JSON.stringify(word)} has a line break, which the header's command can't hold`);
  }
  if (/^[\w./@+-]+$/.test(word)) return word;
  return /["$`\\!]/.test(word) ? `'${word.replaceAll("'", String.raw`'\''`)}'` : `"${word}"`;
}
