import { didYouMean } from "../support/suggest.ts";
import type { Spelling } from "../ucd/values.ts";

export const PREFIX = "virtual:ucd/";
export const RESOLVED_PREFIX: string = `\0${PREFIX}`;

/** Code that may import a version's `regex` tag, or build an id from variables. Other imports need no parsing. */
export const NEEDS_REWRITE: RegExp = /virtual:ucd\/(?:[^/"'`]*["'`]|[^"'`]*(?:\$\{|["'`]\s*[+/]))/;

/** What an import asks for. */
export type Request = { version: string } & (
  | { type: "version" }
  | { type: "property"; property: string; spelling?: Spelling; url: boolean }
  | { type: "set"; property: string; value: string }
  | { type: "route"; routeId: string }
);

/** Parameters that Vite adds to requests in dev. */
const HOST_PARAMETERS = new Set(["import", "t", "v"]);

function parseQuery(query: string): { spelling?: Spelling; url: boolean } {
  const parameters = new URLSearchParams(query);
  for (const name of parameters.keys()) {
    if (name === "url" || name === "values" || HOST_PARAMETERS.has(name)) continue;
    throw new Error(
      `There is no query "?${name}".${didYouMean(name, ["url", "values"])} The queries are ?url, ?values=short and ?values=long.`,
    );
  }
  const spelling = parameters.get("values") ?? undefined;
  if (spelling !== undefined && spelling !== "short" && spelling !== "long") {
    throw new Error(`?values is "short" or "long", not "${spelling}".${didYouMean(spelling, ["short", "long"])}`);
  }
  return { spelling, url: parameters.has("url") };
}

function toRequest([version = "", property, ...rest]: string[], query: string): Request {
  const { spelling, url } = parseQuery(query);
  if (property === "" || rest.at(-1) === "") throw new Error("The id ends where a name should follow its slash.");
  if (property !== undefined && rest.length === 0) return { type: "property", version, property, spelling, url };
  if (spelling || url)
    throw new Error(
      `Only a property takes ?${url ? "url" : "values"}, as in "${PREFIX}${version}/Line_Break?${query}".`,
    );
  if (property === undefined) return { type: "version", version };
  // A value may have a slash, as Numeric_Value's "1/2" does.
  return property === "routes"
    ? { type: "route", version, routeId: rest.join("/") }
    : { type: "set", version, property, value: rest.join("/") };
}

/** Reads an id as users write it. */
export function parseImport(id: string): Request {
  const [path = "", query = ""] = id.slice(PREFIX.length).split(/\?(.*)/s);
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
    case "set":
      return `${base}/${escape(request.property)}/${escape(request.value) || "~"}`;
    case "property":
      return `${base}/${escape(request.property)}${request.spelling ? `@${request.spelling}` : ""}${request.url ? "@url" : ""}`;
  }
}

export function parseResolved(id: string): Request {
  const [path = "", ...flags] = id.slice(RESOLVED_PREFIX.length).replace(/\?.*/s, "").split("@");
  const query = flags.map((flag) => (flag === "url" ? flag : `values=${flag}`)).join("&");
  const request = toRequest(path.split("/").map(unescape), query);
  return request.type === "set" && path.endsWith("/~") ? { ...request, value: "" } : request;
}
