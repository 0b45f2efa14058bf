import { realpathSync } from "node:fs";
import { dataType } from "../../codegen/declarations/data-type.ts";
import { quote } from "../../codegen/declarations/type-text.ts";
import { PREFIX } from "../../modules/ids.ts";
import { importModule } from "../../modules/module.ts";
import type { Project } from "../../project/project.ts";
import { displayPath } from "../../support/paths.ts";
import { memo } from "../../support/memo.ts";
import { flatten } from "./flatten.ts";
import type { Request } from "./request.ts";
import type { Exports } from "./run.ts";
import { ProjectOptions } from "./tsconfig.ts";
import { ts } from "./typescript.ts";
import type { TS } from "./typescript.ts";

const OPTIONS: TS.CompilerOptions = {
  strict: true,
  allowJs: true,
  declaration: true,
  emitDeclarationOnly: true,
  suppressOutputPathCheck: true,
  resolveJsonModule: true,
  allowImportingTsExtensions: true,
  jsx: ts.JsxEmit.Preserve,
  target: ts.ScriptTarget.ESNext,
  module: ts.ModuleKind.Preserve,
  moduleResolution: ts.ModuleResolutionKind.Bundler,
  newLine: ts.NewLineKind.LineFeed,
  types: [],
};

const isDeclaration = (path: string): boolean => /\.d\.[cm]?ts$/.test(path);

/**
 * The text of a declaration file that imports nothing. The compiler infers the declarations of the entry and of what
 * those import, given the exact types of our modules; `flatten` then takes what the exports need of them.
 */
export async function declarationsOf(
  project: Project,
  { entry, isLiteral }: Request,
  values: Exports,
): Promise<string> {
  const path = realpathSync(entry.path).replaceAll("\\", "/");
  const compiler = new Compiler(path);

  // The first program finds the ids, those of `import type` too.
  compiler.program([path]);
  const modules: string[] = [];
  for (const id of compiler.ids) {
    const { types: body } = await importModule(project, id);
    modules.push(`declare module ${quote(id)} {\n${body.join("\n")}\n}`);
  }
  const ambient = compiler.add(`${path}.ucd.d.ts`, modules.join("\n"));
  const sources = compiler.program([ambient, path]);

  const emitted = new Map<string, string>();
  const declare = (file: string): string => {
    if (isDeclaration(file) || file.endsWith(".json")) return file;
    return memo(emitted, file, () => compiler.add(`${file}.d.ts`, emit(sources, file, project.options.root)));
  };
  const declared = compiler.program([ambient, declare(path)], declare);
  const typeOfValue = isLiteral ? (name: string): string => dataType([values.get(name)]) : undefined;
  return flatten(declared, declare(path), [...values.keys()], typeOfValue);
}

function emit(program: TS.Program, path: string, root: string): string {
  let text = "";
  const file = program.getSourceFile(path);
  if (!file) return text;
  const [problem] = program.emit(file, (_, written) => (text = written), undefined, true).diagnostics;
  if (!problem) return text;
  const { line, character } = file.getLineAndCharacterOfPosition(problem.start ?? 0);
  const message = ts.flattenDiagnosticMessageText(problem.messageText, " ");
  throw new Error(
    `The types can't be declared: ${message}\n  at ${displayPath(root, path)}:${line + 1}:${character + 1}`,
  );
}

/** Makes programs of the files on disk and of added ones, and parses each file once. */
class Compiler {
  /** Those of ours that any program so far imports. */
  readonly ids: Set<string> = new Set();
  readonly #entryPath: string;
  readonly #own = new ProjectOptions();
  readonly #added = new Map<string, string>();
  readonly #parsed = new Map<string, TS.SourceFile | undefined>();

  constructor(entryPath: string) {
    this.#entryPath = entryPath;
  }

  add(path: string, text: string): string {
    this.#added.set(path, text);
    return path;
  }

  /** `redirect` gives the file to read in place of an imported one. */
  program(roots: string[], redirect = (path: string): string => path): TS.Program {
    const options = { ...this.#own.of(this.#entryPath), ...OPTIONS };
    const host = ts.createCompilerHost(options, true);
    const { getSourceFile, readFile } = host;
    host.jsDocParsingMode = ts.JSDocParsingMode.ParseForTypeInfo;
    host.readFile = (path) => this.#added.get(path) ?? readFile(path);
    host.getSourceFile = (path, ...rest) => memo(this.#parsed, path, () => getSourceFile(path, ...rest));
    // What a `/// <reference types>` names would be missing where the declarations are used.
    host.resolveTypeReferenceDirectiveReferences = (references) =>
      references.map(() => ({ resolvedTypeReferenceDirective: undefined }));
    host.resolveModuleNameLiterals = (literals, importer) =>
      literals.map(({ text }) => {
        if (text.startsWith(PREFIX)) this.ids.add(text);
        // The declarations that were added for a file resolve as it does.
        const own = this.#own.of(this.#added.has(importer) ? importer.replace(/\.d\.ts$/, "") : importer) ?? options;
        const found = ts.resolveModuleName(text, importer, { ...own, ...OPTIONS }, host).resolvedModule;
        const path = found?.resolvedFileName;
        // As for tsc, a package without types has the type `any`.
        if (!path || /\/node_modules\/.*\.[cm]?js$/.test(path)) return { resolvedModule: undefined };
        const resolvedFileName = redirect(path);
        const extension = resolvedFileName === path ? found.extension : ts.Extension.Dts;
        return { resolvedModule: { resolvedFileName, extension } };
      });
    return ts.createProgram(roots, options, host);
  }
}
