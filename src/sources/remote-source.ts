import type { RequestLimits } from "../fs/request.ts";
import type { SourceBackend } from "../pipeline/source.ts";
import { createSource } from "./context.ts";
import type { SourceContext, UcdSource } from "./context.ts";

export interface RemoteSourceOptions extends RequestLimits {
  /** The source's name in filters and messages. */
  id?: string;
}

export type RemoteBackend = Required<
  Pick<SourceBackend, "listFiles" | "readFile" | "readBytes" | "findFiles" | "forget" | "describe" | "locate">
>;

interface RemoteKind {
  /** The function that users call, and its option for the address. */
  name: string;
  addressOption: string;
  id: string;
  address: string;
  open(base: URL, context: SourceContext, limits: RequestLimits): Promise<RemoteBackend>;
}

const LIMITS = ["maxBytes", "timeoutMs", "retries", "retryDelayMs"];

/** A source that checks its options now, and loads its code when it is first asked for a file. */
export function remoteSource(kind: RemoteKind, options: RemoteSourceOptions): UcdSource {
  const { base, id, limits } = checkOptions(kind, options);
  return createSource(id, "download", (context) => {
    let opening: Promise<RemoteBackend> | undefined;
    let opened: RemoteBackend | undefined;
    const backend = async (): Promise<RemoteBackend> => (opened = await (opening ??= kind.open(base, context, limits)));
    return {
      listFiles: async (version, wanted) => (await backend()).listFiles(version, wanted),
      findFiles: async (version, path) => (await backend()).findFiles(version, path),
      readFile: async (file) => (await backend()).readFile(file),
      readBytes: async (file) => (await backend()).readBytes(file),
      forget: async (file) => (await backend()).forget(file),
      describe: async (version) => (await backend()).describe(version),
      locate: (file) => opened?.locate(file) ?? `${base.origin}${base.pathname}${file.version}/${file.path}`,
    };
  });
}

function checkOptions(kind: RemoteKind, options: unknown): { base: URL; id: string; limits: RequestLimits } {
  const { name, addressOption } = kind;
  if (typeof options !== "object" || options === null || options instanceof URL) {
    throw new TypeError(`${name} takes an object, as in ${name}({ ${addressOption}: "${kind.address}" })`);
  }
  const { [addressOption]: address = kind.address, id = kind.id, ...limits } = options as Record<string, unknown>;
  const base = URL.canParse(String(address)) ? new URL(String(address)) : undefined;
  if (!base || !/^https?:$/.test(base.protocol)) {
    throw new TypeError(`${name}: "${addressOption}" must be an http or https URL, like "${kind.address}"`);
  }
  if (!base.pathname.endsWith("/")) base.pathname += "/";
  if (typeof id !== "string" || !id) throw new TypeError(`${name}: "id" must be a name`);
  for (const [key, value] of Object.entries(limits)) {
    if (!LIMITS.includes(key)) {
      throw new TypeError(`${name} has no option "${key}"; it has ${[addressOption, "id", ...LIMITS].join(", ")}`);
    }
    if (value !== undefined && !(Number.isSafeInteger(value) && (value as number) >= 0)) {
      throw new TypeError(`${name}: "${key}" must be a whole number, 0 or more`);
    }
  }
  return { base, id, limits };
}
