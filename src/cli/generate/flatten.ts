import { memo } from "../../support/memo.ts";
import { specifier } from "./ambient.ts";
import { isVariableName, nameText } from "./literal.ts";
import { ts } from "./typescript.ts";
import type { TS } from "./typescript.ts";

/** Text, with a symbol in place of each name that is yet to be chosen. */
type Pieces = (string | TS.Symbol)[];

/**
 * One file that declares the exports of `path` and all that they refer to, from a program of declaration files.
 * `valueNames` are the exports that exist at run time. `typeOfValue` types those of which the compiler knows too little.
 */
export function flatten(
  program: TS.Program,
  path: string,
  valueNames: readonly string[],
  typeOfValue?: (name: string) => string,
): string {
  const checker = program.getTypeChecker();
  const module = checker.getSymbolAtLocation(program.getSourceFile(path)!);
  const exported = new Map(module ? exportsOf(checker, module) : []);
  const flattener = new Flattener(checker);
  const untyped = new Map<string, string>();
  for (const name of valueNames) {
    const symbol = exported.get(name);
    if (symbol && isTopLevel(symbol) && !(typeOfValue && isVague(checker, symbol))) continue;
    untyped.set(name, typeOfValue?.(name) ?? "any");
    exported.delete(name);
  }
  const typed = [...exported].filter(([, symbol]) => isTopLevel(symbol));
  for (const [name, symbol] of typed) flattener.include(symbol, name);

  const statements = flattener.statements();
  const list = typed.map(([name, symbol]) => specifier(flattener.nameOf(symbol), name));
  for (const [name, type] of untyped) {
    const local = flattener.freeName(name);
    statements.push(`declare const ${local}: ${type};`);
    list.push(specifier(local, name));
  }
  return `${statements.join("\n")}\nexport { ${list.join(", ")} };\n`.replaceAll("\r\n", "\n");
}

function targetOf(checker: TS.TypeChecker, symbol: TS.Symbol): TS.Symbol {
  return symbol.flags & ts.SymbolFlags.Alias
    ? checker.getAliasedSymbol(symbol)
    : checker.getExportSymbolOfSymbol(symbol);
}

function exportsOf(checker: TS.TypeChecker, module: TS.Symbol): [name: string, symbol: TS.Symbol][] {
  const all = checker.getExportsOfModule(module).toSorted((a, b) => (a.name < b.name ? -1 : 1));
  return all.map((symbol) => [symbol.name, targetOf(checker, symbol)]);
}

function isModule(node: TS.Node | undefined): boolean {
  if (node && ts.isSourceFile(node)) return ts.isExternalModule(node) || isJson(node);
  return node !== undefined && ts.isModuleDeclaration(node) && ts.isStringLiteral(node.name);
}

const isJson = (node: TS.Node): boolean => node.getSourceFile().fileName.endsWith(".json");
const statementOf = (node: TS.Node): TS.Node => (ts.isVariableDeclaration(node) ? node.parent.parent : node);

/** Whether it is a module, or declared directly in one. Other names are global, or members of something. */
function isTopLevel({ declarations = [] }: TS.Symbol): boolean {
  return declarations.some((node) => {
    const { parent } = statementOf(node);
    return isModule(node) || isModule(parent && ts.isModuleBlock(parent) ? parent.parent : parent);
  });
}

/** Whether its type has an `any` or a `{}`, as one does that JavaScript fills step by step. */
function isVague(checker: TS.TypeChecker, symbol: TS.Symbol): boolean {
  const text = checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation);
  return /\bany\b|\{\}|\bnever\[\]/.test(text.replace(/"(?:\\.|[^"])*"/g, ""));
}

class Flattener {
  readonly #checker: TS.TypeChecker;
  /** What is to be declared, with the name that it would like. */
  readonly #wishes = new Map<TS.Symbol, string>();
  readonly #names = new Map<TS.Symbol, string>();
  /** Chosen names, and those that one would hide or be hidden by. */
  readonly #taken = new Set<string>();

  constructor(checker: TS.TypeChecker) {
    this.#checker = checker;
  }

  include(symbol: TS.Symbol, wish: string): TS.Symbol {
    memo(this.#wishes, symbol, () => [wish, symbol.name].find(isVariableName) ?? "_default");
    return symbol;
  }

  statements(): string[] {
    const all: Pieces[] = [];
    // The loop reaches what its own steps include.
    for (const symbol of this.#wishes.keys()) all.push(...this.#declare(symbol));
    for (const symbol of this.#wishes.keys()) this.nameOf(symbol);
    return all.map((pieces) =>
      pieces.map((piece) => (typeof piece === "string" ? piece : this.nameOf(piece))).join(""),
    );
  }

  nameOf(symbol: TS.Symbol): string {
    return memo(this.#names, symbol, () => this.freeName(this.#wishes.get(symbol)!));
  }

  freeName(wish: string): string {
    const base = isVariableName(wish) ? wish : "_default";
    let name = base;
    for (let count = 1; this.#taken.has(name); count++) name = `${base}$${count}`;
    this.#taken.add(name);
    return name;
  }

  #declare(symbol: TS.Symbol): Pieces[] {
    const checker = this.#checker;
    const declarations = symbol.declarations!;
    if (declarations.some(isJson)) {
      const type = checker.typeToString(checker.getTypeOfSymbol(symbol), undefined, ts.TypeFormatFlags.NoTruncation);
      return [["declare const ", symbol, `: ${type};`]];
    }
    if (!declarations.some(isModule)) return declarations.map((node) => this.#statement(node, symbol));
    const members = exportsOf(checker, symbol).filter(([, member]) => isTopLevel(member));
    const list = members.flatMap(([name, member]) => [
      "  export { ",
      this.include(member, name),
      ` as ${nameText(name)} };\n`,
    ]);
    return [["declare namespace ", symbol, " {\n", ...list, "}"]];
  }

  /** A declaration with its documentation, and without `export`. */
  #statement(node: TS.Declaration, symbol: TS.Symbol): Pieces {
    const statement = statementOf(node);
    const { text } = node.getSourceFile();
    const doc = ts.getLeadingCommentRanges(text, statement.pos)?.findLast(({ pos }) => text.startsWith("/**", pos));
    const head = doc ? `${text.slice(doc.pos, doc.end)}\n` : "";
    if (ts.isVariableDeclaration(node)) {
      const keyword = node.parent.flags & ts.NodeFlags.Const ? "const" : "let";
      return [`${head}declare ${keyword} `, ...this.#copy(node), ";"];
    }
    // `export default 1`, which only a package's declarations have.
    if (ts.isExportAssignment(node))
      return [`${head}declare const `, symbol, " = ", ...this.#copy(node.expression), ";"];
    const pieces = this.#copy(node);
    const isNamed = ts.getNameOfDeclaration(node) !== undefined;
    const start = (pieces.shift() as string).replace(/^(?:(?:export|default|declare)\s+)*/, `${head}declare `);
    if (isNamed) return [start, ...pieces];
    const [keyword] = /^declare (?:abstract )?\w+/.exec(start.slice(head.length))!;
    return [`${head}${keyword} `, symbol, start.slice(head.length + keyword.length), ...pieces];
  }

  /** A node's text, in which each name of something top-level is its symbol. It begins with a string. */
  #copy(root: TS.Node): Pieces {
    const { text } = root.getSourceFile();
    const pieces: Pieces = [];
    let copied = root.getStart();
    const replace = (start: number, end: number, ...replacement: Pieces): void => {
      pieces.push(text.slice(copied, start), ...replacement);
      copied = end;
    };
    const visit = (node: TS.Node): void => {
      if (this.#isUnknown(node)) return replace(node.getStart(), node.end, "any");
      if (ts.isImportTypeNode(node)) {
        let name: TS.Node = node.qualifier ?? (node.argument as TS.LiteralTypeNode).literal;
        while (ts.isQualifiedName(name) && !isTopLevel(this.#symbolAt(name)!)) name = name.left;
        const symbol = this.#symbolAt(name)!;
        replace(
          node.getStart(),
          node.qualifier ? name.end : node.end,
          node.isTypeOf ? "typeof " : "",
          this.include(symbol, symbol.name),
        );
        return node.typeArguments?.forEach(visit);
      }
      const isName = ts.isIdentifier(node) || ts.isQualifiedName(node) || ts.isPropertyAccessExpression(node);
      const symbol = isName ? this.#symbolAt(node) : undefined;
      if (symbol && isTopLevel(symbol) && !isLabel(node)) {
        // In `namespace N { export { a } }`, the name is also that of the member.
        const member = ts.isExportSpecifier(node.parent) && !node.parent.propertyName ? ` as ${node.getText()}` : "";
        return replace(node.getStart(), node.end, this.include(symbol, node.getText()), member);
      }
      if (ts.isIdentifier(node) && mayClash(node)) this.#taken.add(node.text);
      ts.forEachChild(node, visit);
    };
    visit(root);
    return [...pieces, text.slice(copied, root.end)];
  }

  #symbolAt(node: TS.Node): TS.Symbol | undefined {
    const symbol = this.#checker.getSymbolAtLocation(node);
    return symbol && targetOf(this.#checker, symbol);
  }

  /** Whether it is a type from a module that has no declarations. */
  #isUnknown(node: TS.Node): boolean {
    if (ts.isImportTypeNode(node)) {
      return !this.#symbolAt(node.qualifier ?? (node.argument as TS.LiteralTypeNode).literal)?.declarations?.length;
    }
    let name = ts.isTypeReferenceNode(node) ? node.typeName : ts.isTypeQueryNode(node) ? node.exprName : undefined;
    while (name && ts.isQualifiedName(name)) name = name.left;
    const symbol = name && this.#checker.getSymbolAtLocation(name);
    return Boolean(symbol?.declarations?.length) && !targetOf(this.#checker, symbol!).declarations?.length;
  }
}

/** The `b` of `export { a as b }`. */
function isLabel(node: TS.Node): boolean {
  const { parent } = node;
  return ts.isExportSpecifier(parent) && parent.propertyName !== undefined && parent.name === node;
}

/** Whether it names a global or a local, and not a key or a parameter, which no type can be confused with. */
function mayClash(node: TS.Identifier): boolean {
  const { parent } = node;
  if (ts.isQualifiedName(parent)) return parent.left === node;
  const isKey = ts.isTypeElement(parent) || ts.isClassElement(parent) || ts.isEnumMember(parent);
  return !isKey && !ts.isParameter(parent) && !ts.isNamedTupleMember(parent) && !ts.isExportSpecifier(parent);
}
