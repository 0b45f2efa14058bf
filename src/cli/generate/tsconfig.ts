import { dirname } from "node:path";
import { memo } from "../../support/memo.ts";
import { ts } from "./typescript.ts";
import type { TS } from "./typescript.ts";

/** The options that decide what an import or an expression means. */
const INHERITED = new Set([
  "paths",
  "pathsBasePath",
  "baseUrl",
  "customConditions",
  "noUncheckedIndexedAccess",
  "exactOptionalPropertyTypes",
]);

/** What the user's tsconfig files say of each source file. */
export class ProjectOptions {
  readonly #configs = new Map<string, TS.ParsedCommandLine | undefined>();

  /** From the nearest tsconfig.json, or from the one among its `references` that includes the file. */
  of(file: string): TS.CompilerOptions | undefined {
    const nearest = file.includes("/node_modules/") ? undefined : ts.findConfigFile(dirname(file), ts.sys.fileExists);
    if (!nearest) return undefined;
    const paths = new Set([nearest]);
    for (const path of paths)
      for (const each of this.#read(path)?.projectReferences ?? []) paths.add(ts.resolveProjectReferencePath(each));
    const [own, ...referenced] = [...paths].map((path) => this.#read(path));
    const { options = {} } = referenced.find((config) => config?.fileNames.includes(file)) ?? own ?? {};
    return Object.fromEntries(Object.entries(options).filter(([name]) => INHERITED.has(name))) as TS.CompilerOptions;
  }

  #read(path: string): TS.ParsedCommandLine | undefined {
    const host = { ...ts.sys, onUnRecoverableConfigFileDiagnostic() {} };
    return memo(this.#configs, path, () => ts.getParsedCommandLineOfConfigFile(path, { allowJs: true }, host));
  }
}
