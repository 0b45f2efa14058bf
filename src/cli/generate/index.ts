import { readFileSync } from "node:fs";
import { dirname, extname, join, relative, resolve } from "node:path";
import { importModule } from "../../modules/module.ts";
import { Project } from "../../project/project.ts";
import { nearest } from "../../support/paths.ts";
import type { Action } from "../action.ts";
import { warn } from "../output.ts";
import { declarationFile, readAmbient } from "./ambient.ts";
import { bundleEntry } from "./bundle.ts";
import type { Bundle } from "./bundle.ts";
import { commandOf } from "./command.ts";
import { headerOf, statusOf, typesLine } from "./files.ts";
import { literalFile } from "./literal-files.ts";
import { requestOf } from "./request.ts";
import type { Request } from "./request.ts";
import { runBundle } from "./run.ts";
import type { Exports } from "./run.ts";
import { clearUp, writeTogether } from "./write.ts";
import type { Output } from "./write.ts";

export const generate: Action = async (options, [named], flags) => {
  const request = requestOf(named!, flags, options.root);
  const project = new Project(options);
  const bundle = await bundleEntry(project, request);
  // Also where its code is written as it is, an entry that throws must not replace a file that works.
  const values = await runBundle(bundle, request, options.root);
  for (const warning of bundle.warnings) warn(warning);
  const command = await commandOf(project, request, flags);
  const outputs = (await outputsOf(project, request, bundle, values, command)).map((output) => ({
    ...output,
    status: statusOf(output),
  }));
  if (extname(request.out) === ".js" && flags.text("format") === undefined) warnOfPackageType(request.out);

  const outdated = outputs.filter(({ status }) => status !== "current");
  const foreign = outputs.find(({ status }) => status === "foreign");
  if (foreign && !flags.has("force")) {
    const other = foreign.path === request.dts ? "--no-dts to keep it" : "another --out";
    const refusal = `${foreign.path} was not written by \`generate\`, so it stays. Pass --force to replace it, or ${other}.`;
    if (!flags.has("check")) throw new Error(refusal);
    warn(refusal);
  }
  const files = outputs.map(({ path, status }) => ({ path, changed: status !== "current" }));
  const data = { versions: bundle.versions, files };
  const lines = files.filter(({ changed }) => !changed).map(({ path }) => `${path} is up to date`);
  if (flags.has("check")) {
    const found = outdated.map(({ path, status }) => `${path} is ${status === "missing" ? status : "out of date"}`);
    const home = relative(".", options.root);
    const problem = `${found.join(", and ")}. Run \`${command}\`${home && ` in ${home}`}.`;
    return { data, lines, problems: found.length > 0 ? [problem] : [] };
  }
  await clearUp(outputs.map(({ path }) => path));
  await project.finish();
  await writeTogether(outdated);
  return { data, lines: [...outdated.map(({ path }) => `Wrote ${path}`), ...lines] };
};

async function outputsOf(
  project: Project,
  request: Request,
  bundle: Bundle,
  values: Exports,
  command: string,
): Promise<Output[]> {
  const { entry, out, format, dts } = request;
  const patterns =
    request.isEs5 && (await (await import("./patterns.ts")).es5Patterns(project, values, bundle.versions));
  const code = request.isLiteral
    ? literalFile(values, request, patterns ? (regex) => patterns.get(regex)! : undefined)
    : bundle.code;
  if (format === "json") return [{ path: out, text: code }];
  const header = headerOf(bundle.versions, command);
  if (!dts && format !== "ts") return [{ path: out, text: header + code }];

  const types = entry.id
    ? (await importModule(project, entry.id)).types.join("\n")
    : await (await import("./declarations.ts")).declarationsOf(project, request, values);
  const ambient = readAmbient(types, bundle.parse);
  if (!dts) {
    const { typedModule } = await import("./typed-module.ts");
    return [{ path: out, text: header + typedModule(code, ambient, bundle.parse) }];
  }
  return [
    { path: out, text: header + typesLine(dts) + code },
    { path: dts, text: header + declarationFile(ambient, [...values.keys()], request.isWhole && format === "cjs") },
  ];
}

/** Node goes by the nearest package.json. */
function warnOfPackageType(out: string): void {
  const folder = nearest(resolve(dirname(out)), "package.json");
  if (folder === undefined) return;
  const manifest = join(folder, "package.json");
  if (/"type"\s*:\s*"module"/.test(readFileSync(manifest, "utf8"))) return;
  warn(
    `${out} is an ES module, but ${relative(".", manifest)} lacks "type": "module", so Node may not load it. ` +
      "Name it .mjs or .cjs, or pass --format cjs; or --format esm if a bundler reads it.",
  );
}
