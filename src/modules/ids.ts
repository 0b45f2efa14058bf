import { didYouMean } from "../support/suggest.ts";
import type { TextName } from "../algorithms/catalogue.ts";
import { EMBEDDED_VERSION } from "../ucd/embedded.ts";
import type { Spelling } from "../ucd/values.ts";

export const PREFIX = "virtual:ucd/";
export const RESOLVED_PREFIX: string = `\0${PREFIX}`;
/** The decoder's. It lies outside the prefix, as it stands for no request. */
export const RESOLVED_RUNTIME = "\0virtual:ucd-runtime";

/** Code that may import a version's `regex` tag, or build an id from variables. Other imports need no parsing. */
export const NEEDS_REWRITE: RegExp = /virtual:ucd\/(?:[^/"'`]*["'`]|[^"'`]*(?:\$\{|["'`]\s*[+/]))/;

interface Query {
  spelling?: Spelling;
  /** For the address of the JSON asset, and no table: `?url` or `?href`. */
  url: boolean;
  href?: boolean;
}

/** What an import asks for. */
export type Request = { version: string } & (
  | { type: "version" }
  | ({ type: "property"; property: string } & Query)
  | { type: "set"; property: string; value: string }
  | { type: "route"; routeId: string }
  | { type: "text"; name: TextName }
);

/** Parameters that Vite adds to requests in dev. */
const HOST_PARAMETERS = new Set(["import", "t", "v"]);

const QUERIES = ["url", "href", "values"];

export function assetQuery({ url, href }: Query): "url" | "href" | undefined {
  return href ? "href" : url ? "url" : undefined;
}

function parseQuery(query: string): Query {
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
  return { spelling, url: url || href, href };
}

function toRequest([version = "", property, ...rest]: string[], query: string): Request {
  const asked = parseQuery(query);
  if (property === "" || rest.at(-1) === "") throw new Error("The id ends where a name should follow its slash.");
  if (property !== undefined && rest.length === 0) return { type: "property", version, property, ...asked };
  if (asked.spelling || asked.url)
    throw new Error(
      `Only a property takes ?${assetQuery(asked) ?? "values"}, as in "${PREFIX}${version}/Line_Break?${query}".`,
    );
  if (property === undefined) return { type: "version", version };
  // A value may have a slash, as Numeric_Value's "1/2" does.
  return property === "routes"
    ? { type: "route", version, routeId: rest.join("/") }
    : { type: "set", version, property, value: rest.join("/") };
}

/** Reads an id as users write it. `versions` are those that an error may suggest. */
export function parseImport(id: string, versions: readonly string[] = []): Request {
  const [path = "", query = ""] = id.slice(PREFIX.length).split(/\?(.*)/s);
  const name = /^(?!v\d|latest\b)[a-z][\w -]*/i.exec(path)?.[0];
  if (name) {
    const [misplaced = "", version = versions.at(-1) ?? EMBEDDED_VERSION] = /\/(\d+\.\d+\.\d+)/.exec(path) ?? [];
    const whole = `${PREFIX}${version}/${id.slice(PREFIX.length).replace(misplaced, "")}`;
    throw new Error(`"${name}" is not a Unicode version, and an id starts with one. Did you mean "${whole}"?`);
  }
  return toRequest(path.split("/"), query);
}

// A resolved id has no query and no file extension, so that no other plugin takes it for an asset or a style sheet,
// and nothing that a URL would encode. Names of the user's own can hold anything, and are escaped.
const escape = (name: string): string =>
  name.replace(/[^\w-]/g, (unit) => `~${unit.charCodeAt(0).toString(16).padStart(4, "0")}`);
const unescape = (name: string): string =>
  name.replace(/~([0-9a-f]{4})/g, (_, hex: string) => String.fromCharCode(parseInt(hex, 16)));

/** The resolved id of a request whose names are canonical. */
export function formatResolved(request: Request): string {
  const base = RESOLVED_PREFIX + request.version;
  switch (request.type) {
    case "version":
      return base;
    case "route":
      return `${base}/routes/${escape(request.routeId)}`;
    case "text":
      // The flag tells it from a set of the user's own property "text".
      return `${base}/text/${request.name}@text`;
    case "set":
      return `${base}/${escape(request.property)}/${escape(request.value) || "~"}`;
    case "property":
      return [`${base}/${escape(request.property)}`, request.spelling, assetQuery(request)].filter(Boolean).join("@");
  }
}

export function parseResolved(id: string): Request {
  const [path = "", ...flags] = id.slice(RESOLVED_PREFIX.length).replace(/\?.*/s, "").split("@");
  if (flags.includes("text")) {
    const [version = "", , name] = path.split("/");
    return { type: "text", version, name: name as TextName };
  }
  const query = flags.map((flag) => (QUERIES.includes(flag) ? flag : `values=${flag}`)).join("&");
  const request = toRequest(path.split("/").map(unescape), query);
  return request.type === "set" && path.endsWith("/~") ? { ...request, value: "" } : request;
}
