// Both questions are asked of a whole bundle, and "no" is always a safe answer: it only makes routes run again.
import { isBuiltin } from "node:module";
import { isFunction, isImportMeta, keyOf, namesIn, walk, walkFree } from "./ast.ts";
import type { Node } from "./ast.ts";
import { HOST } from "./script.ts";

const ANY = /^/;

/** Globals that give the same results in every process. */
const PURE_GLOBALS = new Set(
  `undefined NaN Infinity Object Array String Number Boolean BigInt Symbol RegExp JSON Promise Proxy Reflect Iterator
  Map Set WeakMap WeakSet ArrayBuffer DataView parseInt parseFloat isNaN isFinite encodeURI encodeURIComponent decodeURI
  decodeURIComponent Buffer TextEncoder TextDecoder URL URLSearchParams atob btoa structuredClone console queueMicrotask
  setTimeout clearTimeout setImmediate AbortController AbortSignal ReadableStream TransformStream`.split(/\s+/),
);
const PURE_FAMILIES = /^(?:[A-Z]\w+)?Error$|^(?:Big)?(?:Int|Uint|Float)\d+(?:Clamped)?Array$/;

/** For other globals and for modules, the members that bring in nothing from outside. Output is harmless. */
const PURE_MEMBERS = new Map(
  Object.entries({
    Math: /^(?!random$)./,
    process: /^(?:stdout|stderr|nextTick)$/,
    assert: ANY,
    buffer: ANY,
    crypto: /^(?:createHash|createHmac|hash)$/,
    events: ANY,
    fs: /^(?:appendFile|writeFile|mkdir)(?:Sync)?$/,
    path: /^(?:basename|dirname|extname|format|isAbsolute|join|normalize|parse)$/,
    querystring: ANY,
    stream: ANY,
    string_decoder: ANY,
    timers: ANY,
    url: /^(?:URL|URLSearchParams|domainToASCII|domainToUnicode|fileURLToPath)$/,
    util: /^(?:format|inspect|isDeepStrictEqual|promisify|types|TextDecoder|TextEncoder)$/,
    zlib: ANY,
    "vite-plugin-ucd": /Source$/,
    "vite-plugin-ucd/pipeline": /^(?!resolve\w*SourceFiles$)./,
  }),
);

/** zod's builders of schemas. Its dates follow the time zone, and its config and registries are the whole process's. */
const PURE_ZOD = new Set(
  `string number int int32 uint32 bigint boolean stringbool symbol null undefined void any unknown never nan literal enum
  nativeEnum templateLiteral array tuple object strictObject looseObject record partialRecord map set union xor json
  discriminatedUnion intersection optional nullable nullish nonoptional readonly lazy custom instanceof keyof preprocess
  transform pipe codec refine check regex length minLength maxLength gt gte lt lte hex url email uuid iso parse safeParse
  prettifyError treeifyError ZodError NEVER coerce.string coerce.number coerce.boolean coerce.bigint`.split(/\s+/),
);

/** Members of pure values that do read from outside: the locale, or a source's files behind the engine's back. */
const IMPURE_MEMBERS = /^(?:localeCompare|toLocale\w+|backend|run)$/;

interface Binding {
  /** For an import: the module as the user named it, and the name taken from it, if one is. */
  from?: { specifier: string | undefined; name: string | undefined };
  /** What a constant or a function declaration stands for. */
  value?: Node | null;
}

/** The name under which the user imported an id of the bundle, where that is one of Node's or a trusted library. */
export type SpecifierOf = (id: string) => string | undefined;

function bindingsOf(program: Node, specifierOf: SpecifierOf): Map<string, Binding> {
  const bindings = new Map<string, Binding>();
  for (const node of (program.body as Node[]).map((statement) => statement.declaration ?? statement)) {
    if (node.type === "ImportDeclaration") {
      const specifier = specifierOf(node.source!.value as string);
      for (const { local, imported } of node.specifiers!)
        bindings.set(local!.name!, { from: { specifier, name: imported?.name } });
    }
    for (const name of namesIn(node.id)) bindings.set(name, { value: node });
    for (const { id, init } of node.declarations ?? [])
      for (const name of namesIn(id)) bindings.set(name, { value: node.kind === "const" && id!.name ? init : null });
  }
  return bindings;
}

/** The names in `node.a.b`. */
function membersOf(node: Node | undefined, parents: Node[]): (string | undefined)[] {
  const parent = parents.at(-1);
  return node && parent?.object === node ? [keyOf(parent), ...membersOf(parent, parents.slice(0, -1))] : [];
}

function isPureMember(specifier = "", members: (string | undefined)[] = []): boolean {
  if (/^zod(?:\/|$)/.test(specifier)) {
    const [first = "", second] = members.slice(members[0] === "z" || members[0] === "default" ? 1 : 0);
    return PURE_ZOD.has(first) || PURE_ZOD.has(`${first}.${second}`);
  }
  const name = isBuiltin(specifier) ? specifier.replace(/^node:|\/.*/g, "") : specifier;
  return PURE_MEMBERS.get(name)?.test(members[0] ?? "") ?? false;
}

/** Whether the bundle can see nothing but its own code and what the engine hands it. */
export function isPure(program: Node, specifierOf: SpecifierOf): boolean {
  const bindings = bindingsOf(program, specifierOf);
  const isPureVariable = (node: Node, parents: Node[]): boolean => {
    const { name = "" } = node;
    const members = membersOf(node, parents);
    const { from } = bindings.get(name) ?? {};
    if (bindings.has(name)) return !from || isPureMember(from.specifier, from.name ? [from.name, ...members] : members);
    // A file's place stands in the code, as the argument of `metaOf`.
    if (name === HOST)
      return /^(?:url|dirname|filename)$/.test(membersOf(parents.at(-2), parents.slice(0, -2))[0] ?? "");
    if (name === "Math" || name === "process") return isPureMember(name, members);
    return PURE_GLOBALS.has(name) || PURE_FAMILIES.test(name) || !(name in globalThis);
  };
  let pure = true;
  walkFree(program, (node, parents) => {
    const { type, source } = node;
    if (type === "Identifier") pure &&= isPureVariable(node, parents);
    else if (type === "ImportDeclaration") pure &&= specifierOf(source!.value as string) !== undefined;
    else if (source) pure &&= isPureMember(specifierOf(String(source.value)));
    else if (isImportMeta(node)) pure = false;
    else if (node.object || parents.at(-1)?.type === "ObjectPattern") pure &&= !IMPURE_MEMBERS.test(keyOf(node) ?? "");
    else if (typeof node.value === "string") pure &&= !/^(?:localeCompare|toLocale\w+)$/.test(node.value);
    return pure && !source;
  });
  return pure;
}

/**
 * Whether the bundle's functions have no object in common: none of them runs as it loads, and of its variables they
 * only read primitive constants and call functions. Then no route can leave a trace for another.
 */
export function isStateless(program: Node): boolean {
  const bindings = bindingsOf(program, () => undefined);
  const rootOf = (node: Node): Node => ((node.object ?? node.callee) ? rootOf((node.object ?? node.callee)!) : node);
  let stateless = (program.body as Node[]).every(({ type }) => type.endsWith("Declaration"));
  walk(program, (node) => {
    if (/^(?:Class|Tagged)/.test(node.type)) stateless = false;
    if (!node.callee) return !isFunction(node);
    const { name = "" } = rootOf(node);
    const isPlainGlobal = !bindings.has(name) && (name === HOST || /^(?:URL|Set|Map)$/.test(node.callee.name ?? ""));
    stateless &&= isPlainGlobal || bindings.get(name)?.from !== undefined;
    return stateless;
  });
  walkFree(program, (node, parents) => {
    if (node.type === "ThisExpression") stateless = false;
    const binding = node.type === "Identifier" && parents.some(isFunction) ? bindings.get(node.name!) : undefined;
    if (!binding || binding.from) return stateless;
    const { value } = binding;
    const isCalled = parents.at(-1)!.type === "CallExpression" && parents.at(-1)!.callee === node;
    stateless &&= !!value && (isFunction(value) ? isCalled : value.type === "Literal" && !value.regex);
    return stateless;
  });
  return stateless;
}
