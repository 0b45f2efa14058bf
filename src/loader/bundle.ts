import { isBuiltin } from "node:module";
import { dirname, isAbsolute } from "node:path";
import type { Plugin } from "rolldown";
import { bundlerFaults } from "../support/error-place.ts";
import { sha256 } from "../support/hash.ts";
import type { Node } from "./ast.ts";
import { decoratorsPlugin } from "./decorators.ts";
import { BundleTransformError } from "./errors.ts";
import { EXTENSIONS, importsPlugin, isInstalled } from "./imports.ts";
import type { External, ImportLog } from "./imports.ts";
import { moduleMetaPlugin } from "./module-meta.ts";
import { isPure, isStateless } from "./purity.ts";
import { loadRolldown } from "./rolldown.ts";
import { toFunctionBody } from "./script.ts";
import { addSettingsFiles } from "./settings-files.ts";
import { registerBundle } from "./stack.ts";

/** A file with all that it imports, packages too, ready to be run any number of times. */
export interface Bundle {
  entryPath: string;
  root: string | undefined;
  /** Changes with the code. Stack traces show it until they are mapped. */
  id: string;
  body: string;
  sources: string[];
  externals: ReadonlyMap<string, External>;
  /** Covers all that the code can see, in any folder and process. Absent if it may see more: files, the clock. */
  fingerprint: string | undefined;
  /** No route can leave a trace for another. */
  isStateless: boolean;
}

type Script = Pick<Bundle, "id" | "body" | "sources" | "fingerprint" | "isStateless">;

/** Adds to `watchFiles` whether or not it succeeds. Throws a `BundleError`. */
export async function bundleFile(
  entryPath: string,
  root: string | undefined,
  watchFiles: Set<string>,
): Promise<Bundle> {
  const rolldown = await loadRolldown(entryPath, root ?? process.cwd());
  const cwd = dirname(entryPath);
  const log: ImportLog = { externals: new Map(), watchFiles, unresolved: [] };
  addSettingsFiles(entryPath, watchFiles);

  async function attempt(tsconfig: boolean, packages: boolean): Promise<Script> {
    let script: Script | undefined;
    const finish: Plugin = {
      name: "ucd-script",
      generateBundle(_options, files) {
        for (const file of Object.values(files)) {
          if (file.type !== "chunk") continue;
          const { code, map, moduleIds } = file;
          const program = this.parse(code) as unknown as Node;
          script = {
            id: registerBundle(entryPath, code, map?.toString()),
            body: toFunctionBody(code, program),
            sources: moduleIds.filter((id) => isAbsolute(id)),
            fingerprint: fingerprintOf(code, program, log.externals),
            isStateless: isStateless(program),
          };
        }
      },
    };
    const build = await rolldown({
      input: entryPath,
      cwd,
      platform: "node",
      tsconfig,
      logLevel: "silent",
      resolve: { extensions: EXTENSIONS },
      transform: { target: `node${process.versions.node.replace(/-.*/, "")}` },
      optimization: { inlineConst: false },
      experimental: { attachDebugInfo: "none" },
      plugins: [importsPlugin({ entryPath, root, packages }, log), moduleMetaPlugin(), decoratorsPlugin(), finish],
    });
    try {
      await build.generate({
        dir: cwd,
        format: "esm",
        codeSplitting: false,
        comments: false,
        minify: false,
        sourcemap: "hidden",
        sourcemapExcludeSources: true,
      });
      return script!;
    } catch (cause) {
      const faults = bundlerFaults(cause, cwd);
      // A downloaded repository's tsconfig.json often extends a package that is not installed there.
      if (tsconfig && faults.some(({ code = "" }) => /tsconfig/i.test(code))) return attempt(false, packages);
      if (packages && faults.some(({ place }) => place && isInstalled(place.file))) return attempt(tsconfig, false);
      const [{ problem, place }] = faults;
      throw log.unresolved[0] ?? new BundleTransformError(entryPath, problem, { cause, location: place });
    } finally {
      await build.close();
      // Rolldown may hold on to the plugins for long.
      script = undefined;
    }
  }

  const script = await attempt(true, true);
  if (log.unresolved[0]) throw log.unresolved[0];
  return { entryPath, root, externals: log.externals, ...script };
}

function fingerprintOf(code: string, program: Node, externals: ReadonlyMap<string, External>): string | undefined {
  const specifierOf = (id: string): string | undefined =>
    isBuiltin(id) ? id : externals.get(id)?.identity && externals.get(id)!.specifier;
  if (!isPure(program, specifierOf)) return undefined;
  for (const [id, { identity }] of externals) code = code.replaceAll(id, () => identity ?? id);
  // \p{…}, normalize() and case conversion follow the running Node.
  return sha256(`${process.version} ${process.versions.unicode}\n${code}`);
}
