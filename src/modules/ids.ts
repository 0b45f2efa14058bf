import { INNER_PREFIX } from "../codegen/inner-import.ts";
import { didYouMean } from "../support/suggest.ts";
import { EMBEDDED_VERSION } from "../ucd/embedded.ts";
import type { Spelling } from "../ucd/values.ts";

export const PREFIX = "virtual:ucd/";
export const RESOLVED_PREFIX: string = `\0${PREFIX}`;

/** Code that may import a version's `regex` tag, or build an id from variables. Other imports need no parsing. */
export const NEEDS_REWRITE: RegExp = /virtual:ucd\/(?:[^/"'`]*["'`]|[^"'`]*(?:\$\{|["'`]\s*[+/]))/;

/** An id in its parts. Which kind of module it names is for the table of kinds to say. */
export interface Id {
  version: string;
  /** What follows the version: nothing, a name, or a name and all that follows that. */
  names: string[];
  spelling?: Spelling;
  /** For the address of the JSON asset, and no table. */
  link?: "url" | "href";
  /** Tells one of the plugin's own names, such as `text`, from a user's property that is called the same. */
  tag?: string;
}

/** Parameters that Vite adds to requests in dev. */
const HOST_PARAMETERS = new Set(["import", "t", "v"]);

const QUERIES = ["url", "href", "values"];

function parseQuery(query: string): Pick<Id, "spelling" | "link"> {
  const parameters = new URLSearchParams(query);
  for (const name of parameters.keys()) {
    if (QUERIES.includes(name) || HOST_PARAMETERS.has(name)) continue;
    throw new Error(
      `There is no query "?${name}".${didYouMean(name, QUERIES)} The queries are ?url, ?href, ?values=short and ?values=long.`,
    );
  }
  const spelling = parameters.get("values") ?? undefined;
  if (spelling !== undefined && spelling !== "short" && spelling !== "long") {
    throw new Error(`?values is "short" or "long", not "${spelling}".${didYouMean(spelling, ["short", "long"])}`);
  }
  const [url, href] = [parameters.has("url"), parameters.has("href")];
  if (url && href) throw new Error("An id takes ?url or ?href, not both.");
  return { spelling, link: href ? "href" : url ? "url" : undefined };
}

function toId([version = "", name, ...rest]: string[], query: string): Id {
  const asked = parseQuery(query);
  if (name === "" || rest.at(-1) === "") throw new Error("The id ends where a name should follow its slash.");
  if (name !== undefined && rest.length === 0) return { version, names: [name], ...asked };
  refuseQuery({ version, names: [], ...asked });
  // A value may have a slash, as Numeric_Value's "1/2" does.
  return { version, names: name === undefined ? [] : [name, rest.join("/")] };
}

/** For an id that names no property. */
export function refuseQuery(id: Id): void {
  if (!id.spelling && !id.link) return;
  const example = formatImport({ ...id, names: ["Line_Break"] });
  throw new Error(`Only a property takes ?${id.link ?? "values"}, as in "${PREFIX}${example}".`);
}

/** An id as users write it, but without its prefix. */
export function formatImport({ version, names, spelling, link }: Id): string {
  const query = [spelling && `values=${spelling}`, link].filter(Boolean).join("&");
  return [version, ...names].join("/") + (query && `?${query}`);
}

/** Reads an id as users write it. `versions` are those that an error may suggest. */
export function parseImport(id: string, versions: readonly string[] = []): Id {
  const [path = "", query = ""] = id.slice(PREFIX.length).split(/\?(.*)/s);
  const name = /^(?!v\d|latest\b)[a-z][\w -]*/i.exec(path)?.[0];
  if (name) {
    const [misplaced = "", version = versions.at(-1) ?? EMBEDDED_VERSION] = /\/(\d+\.\d+\.\d+)/.exec(path) ?? [];
    const whole = `${PREFIX}${version}/${id.slice(PREFIX.length).replace(misplaced, "")}`;
    throw new Error(`"${name}" is not a Unicode version, and an id starts with one. Did you mean "${whole}"?`);
  }
  return toId(path.split("/"), query);
}

// A resolved id has no query and no file extension, so that no other plugin takes it for an asset or a style sheet,
// and nothing that a URL would encode. Names of the user's own can hold anything, and are escaped.
const escape = (name: string): string =>
  name.replace(/[^\w-]/g, (unit) => `~${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
const unescape = (name: string): string =>
  name.replace(/~([0-9a-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** The resolved form of an id. That of a canonical id is what bundlers know the module by. */
export function formatResolved({ version, names, spelling, link, tag }: Id): string {
  const path = [version, ...names.map((name) => escape(name) || "~")].join("/");
  return RESOLVED_PREFIX + [path, spelling, link, tag].filter(Boolean).join("@");
}

/** What the answer to one question about an id is cached under. */
export function keyOf(question: string, id: Id): string {
  return `${question} ${formatResolved(id).slice(RESOLVED_PREFIX.length)}`;
}

export function parseResolved(resolved: string): Id {
  const [path = "", ...flags] = resolved.slice(RESOLVED_PREFIX.length).replace(/\?.*/s, "").split("@");
  const [version = "", ...names] = path.split("/");
  const id: Id = { version, names: names.map((name) => (name === "~" ? "" : unescape(name))) };
  for (const flag of flags) {
    if (flag === "short" || flag === "long") id.spelling = flag;
    else if (flag === "url" || flag === "href") id.link = flag;
    else id.tag = flag;
  }
  return id;
}

/** Our modules import each other by their resolved ids, behind a prefix. Gives nothing for any other import. */
export function resolvedInner(source: string): string | undefined {
  const isInner = source.startsWith(INNER_PREFIX) && source.includes("@");
  return isInner ? RESOLVED_PREFIX + source.slice(INNER_PREFIX.length) : undefined;
}

/** Whether a module is in a bundle only as a part of others of ours. It then has no asset. */
export function isImportedByOurs(importers: readonly string[]): boolean {
  return importers.length > 0 && importers.every((importer) => importer.startsWith(RESOLVED_PREFIX));
}
