import { createHooks } from "hookable";
import { BackendSetupError, BackendUnsupportedOperation } from "./backend-errors.ts";
import type {
  BackendFeature,
  BackendMeta,
  BackendOperation,
  FileSystemBackend,
  ReadOperations,
  WriteOperations,
} from "./backend-types.ts";
import { checkOptions } from "./options.ts";
import type { OptionsSchema } from "./options.ts";
import { resolveSafePath } from "./safe-path.ts";

/** The same methods, which may also answer without a promise. */
export type Implementation<Methods> = {
  [Name in keyof Methods]: Methods[Name] extends (...args: infer Args) => Promise<infer Result>
    ? (...args: Args) => Result | Promise<Result>
    : never;
};

export type BackendOperations = Implementation<ReadOperations> & Partial<Implementation<WriteOperations>>;

interface SetupTools<Options, State> {
  options: Options;
  state: State;
  resolveSafePath: typeof resolveSafePath;
}

/** Each option is a field too, unless one of the three above has its name. */
type SetupContext<Options, State> = SetupTools<Options, State> &
  NoInfer<[Options] extends [object | undefined] ? OptionFields<Options> : unknown>;

type OptionFields<Options> = [Options] extends [object]
  ? Omit<Options, keyof SetupTools<Options, unknown>>
  : Partial<Omit<Options & object, keyof SetupTools<Options, unknown>>>;

export interface BackendDefinition<Input, Options, State, Operations = BackendOperations> {
  meta: BackendMeta;
  optionsSchema?: OptionsSchema<Input, Options>;
  /** Each backend gets a copy of its own. */
  state?: State;
  setup(context: SetupContext<Options, State>): Operations;
}

export type BackendFactory<Input, Backend = FileSystemBackend> = (
  ...args: undefined extends Input ? [options?: Input] : object extends Input ? [options?: Input] : [options: Input]
) => Backend;

const REQUIRED = ["read", "readBytes", "list", "exists", "stat"] as const;
const FEATURES = ["write", "mkdir", "remove", "copy"] as const;

/** Makes a kind of backend. Its features are the write operations that `setup` returns. */
export function defineBackend<Input = undefined, Options = Input, State = Record<string, unknown>>(
  definition: BackendDefinition<Input, Options, State>,
): BackendFactory<Input> {
  return (options?: unknown) => createBackend(definition.meta, setUp(definition, options, REQUIRED));
}

/** Whether the backend has the feature, or all of the features. */
export function hasFeature(backend: FileSystemBackend, features: BackendFeature | readonly BackendFeature[]): boolean {
  return [features].flat().every((feature) => backend.features.has(feature));
}

/** Throws `BackendUnsupportedOperation` for the first feature that the backend lacks. */
export function assertFeature(backend: FileSystemBackend, features: BackendFeature | readonly BackendFeature[]): void {
  const lacking = [features].flat().find((feature) => !backend.features.has(feature));
  if (lacking) throw new BackendUnsupportedOperation(lacking, backend.meta.name);
}

export function setUp<Options, State, Operations>(
  definition: BackendDefinition<unknown, Options, State, Operations>,
  given: unknown,
  required: readonly (keyof Operations & string)[],
): Operations {
  const { meta, optionsSchema } = definition;
  if (typeof meta?.name !== "string") throw new BackendSetupError("A backend needs meta.name");
  const fail = (problems: string): Error => new BackendSetupError(`Invalid options for ${meta.name}: ${problems}`);
  // No options are an empty object to a schema that wants one.
  const omitted = given === undefined && "issues" in (optionsSchema?.["~standard"].validate(given) ?? {});
  const options = optionsSchema ? checkOptions(optionsSchema, omitted ? {} : given, fail) : (given as Options);
  let operations: Operations;
  try {
    const fields = typeof options === "object" ? options : undefined;
    const state = structuredClone(definition.state ?? {});
    operations = definition.setup({ ...fields, options, state, resolveSafePath } as SetupContext<Options, State>);
  } catch (cause) {
    throw new BackendSetupError(`Could not set up ${meta.name}: ${asError(cause).message}`, { cause });
  }
  const lacking = required.filter((name) => typeof operations?.[name] !== "function");
  if (lacking.length > 0) throw new BackendSetupError(`The setup of ${meta.name} must return ${lacking.join(", ")}`);
  return operations;
}

export function createBackend(
  meta: BackendMeta,
  operations: BackendOperations,
  unsupported = (feature: BackendFeature): Error => new BackendUnsupportedOperation(feature, meta.name),
): FileSystemBackend {
  const hooks = createHooks();
  const features = new Set(FEATURES.filter((feature) => typeof operations[feature] === "function"));

  async function run<Result>(
    op: BackendOperation,
    payload: { path: string; [more: string]: unknown },
    action: () => Result | Promise<Result>,
    resultKey?: string,
  ): Promise<Result> {
    try {
      if (typeof operations[op] !== "function") throw unsupported(op as BackendFeature);
      await hooks.callHook(`${op}:before`, payload);
      const result = await action();
      await hooks.callHook(`${op}:after`, resultKey ? { ...payload, [resultKey]: result } : payload);
      return result;
    } catch (thrown) {
      const error = asError(thrown);
      const { path, sourcePath, destinationPath } = payload;
      await hooks.callHook("error", { op, path, error, ...(op === "copy" && { sourcePath, destinationPath }) });
      throw error;
    }
  }

  return {
    meta,
    features,
    hook: (name, handler) => hooks.hook(name, handler),
    read: (path) => run("read", { path }, () => operations.read(path), "content"),
    readBytes: (path) => run("readBytes", { path }, () => operations.readBytes(path), "data"),
    exists: (path) => run("exists", { path }, () => operations.exists(path), "result"),
    stat: (path) => run("stat", { path }, () => operations.stat(path), "stat"),
    list: (path, { recursive = false } = {}) =>
      run("list", { path, recursive }, () => operations.list(path, { recursive }), "entries"),
    // A bridge's `write` also takes an encoding.
    write: (...args) => run("write", { path: args[0], data: args[1] }, () => operations.write!(...args)),
    mkdir: (path) => run("mkdir", { path }, () => operations.mkdir!(path)),
    remove: (path, { recursive = false, force = false } = {}) =>
      run("remove", { path, recursive, force }, () => operations.remove!(path, { recursive, force })),
    copy: (sourcePath, destinationPath, { recursive = false, overwrite = true } = {}) =>
      run("copy", { path: sourcePath, sourcePath, destinationPath, recursive, overwrite }, () =>
        operations.copy!(sourcePath, destinationPath, { recursive, overwrite }),
      ),
  };
}

function asError(thrown: unknown): Error {
  return thrown instanceof Error ? thrown : new Error(String(thrown), { cause: thrown });
}
