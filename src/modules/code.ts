import { propertyModule, setModule } from "../codegen/module.ts";
import { BUILD_ID, sha256 } from "../support/hash.ts";
import type { Project } from "../project/project.ts";
import type { Provenance } from "../project/properties.ts";
import { jsonText } from "../support/json-text.ts";
import { inSpelling, requireSet } from "../project/tables.ts";
import type { Table } from "../ucd/sets.ts";
import type { Request } from "./ids.ts";

/** Checks a request, and gives it the one spelling that all its aliases share. */
export async function canonicalRequest(project: Project, request: Request): Promise<Request> {
  const version = project.version(request.version);
  if (request.type === "version") return { ...request, version };
  if (request.type === "route") {
    await project.route(version, request.routeId);
    return { ...request, version };
  }
  const table = await project.property(version, request.property);
  const { property } = table.json;
  if (request.type === "set") return { ...request, version, property, value: requireSet(table, request.value).name };
  return {
    ...request,
    version,
    property,
    spelling: inSpelling(table, request.spelling) === table ? undefined : request.spelling,
  };
}

/** The results that a module is made from. */
export async function provenanceOf(project: Project, request: Request): Promise<Provenance[]> {
  if (request.type === "version") return [];
  if (request.type === "route") return [await project.route(request.version, request.routeId)];
  const property = await project.property(request.version, request.property);
  const hasLookup = property.kind === "name" && request.type === "property" && !request.url;
  const aliases = hasLookup ? await project.propertyIfPresent(request.version, "Name_Alias") : undefined;
  return aliases ? [property, aliases] : [property];
}

/** The code of any module but a `?url` one, which depends on the host. */
export async function moduleCode(project: Project, request: Request): Promise<string> {
  const { version } = request;
  switch (request.type) {
    case "version":
      return `export const version = ${JSON.stringify(version)};\n`;
    case "route":
      return routeModule(request.routeId, (await project.route(version, request.routeId)).result.outputs);
    case "set":
      return setModule(requireSet(await project.property(version, request.property), request.value).ranges);
    case "property":
      return packedModule(
        project,
        inSpelling(await project.property(version, request.property), request.spelling),
        request.spelling,
      );
  }
}

/** Packing takes longer than reading its result back, so modules are cached as routes are. */
async function packedModule(project: Project, { json, kind }: Table, spelling: string | undefined): Promise<string> {
  const nameAliases = kind === "name" ? (await project.propertyIfPresent(json.version, "Name_Alias"))?.json : undefined;
  const inputHash = sha256([BUILD_ID, kind, sha256(jsonText(json)), nameAliases && jsonText(nameAliases)].join("\n"));
  const key = { routeId: `module of ${json.property}`, version: json.version, inputHash, artifactHashes: {} };
  const cached = await project.cache.get(key);
  if (cached) return cached.output[0] as string;
  const code = propertyModule(json, kind, { nameAliases });
  const slot = [key.routeId, json.version, spelling].join(" ");
  await project.cache.set({ key, slot, output: [code], producedArtifacts: {}, createdAt: new Date().toISOString() });
  return code;
}

async function routeModule(routeId: string, outputs: unknown[]): Promise<string> {
  const { uneval } = await import("devalue");
  try {
    return `export default /* @__PURE__ */ (() => (${uneval(outputs)}))();\n`;
  } catch (cause) {
    const { message, path = "" } = cause as Error & { path?: string };
    throw new Error(
      `The outputs of route "${routeId}" can't be written into a module: ${message} (at outputs${path})`,
      { cause },
    );
  }
}
