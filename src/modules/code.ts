import { propertyModule, setModule, stringSetModule } from "../codegen/module.ts";
import { sha256 } from "../support/hash.ts";
import type { Project } from "../project/project.ts";
import type { Property, Provenance } from "../project/engine/properties.ts";
import { jsonText } from "../support/json-text.ts";
import { inSpelling, requireSet } from "../ucd/tables.ts";
import type { Table } from "../ucd/sets.ts";
import { cachedCode } from "./cached.ts";
import type { Request } from "./ids.ts";
import { namesText, textModule, textProperties, textRequest } from "./text.ts";

/** Checks a request, and gives it the one spelling that all its aliases share. */
export async function canonicalRequest(project: Project, request: Request): Promise<Request> {
  const version = project.version(request.version);
  if (request.type === "version") return { ...request, version };
  if (request.type === "route") {
    await project.route(version, request.routeId);
    return { ...request, version };
  }
  if (request.type === "text") return request;
  if (await namesText(project, version, request.property)) {
    return textRequest(project, version, request.type === "set" ? request.value : undefined);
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

/** The module of Name has a `lookup`, which knows the aliases too. */
async function aliasesFor(project: Project, { json, kind }: Table): Promise<Property | undefined> {
  return kind === "name" ? project.propertyIfPresent(json.version, "Name_Alias") : undefined;
}

/** The results that a module is made from. */
export async function provenanceOf(project: Project, request: Request): Promise<Provenance[]> {
  if (request.type === "version") return [];
  if (request.type === "text") return textProperties(project, request);
  if (request.type === "route") return [await project.route(request.version, request.routeId)];
  const property = await project.property(request.version, request.property);
  const aliases = request.type === "property" && !request.url ? await aliasesFor(project, property) : undefined;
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
    case "text":
      return textModule(project, request);
    case "set": {
      const { ranges, sequences } = requireSet(await project.property(version, request.property), request.value);
      return sequences ? stringSetModule(sequences) : setModule(ranges);
    }
    case "property":
      return packedModule(
        project,
        inSpelling(await project.property(version, request.property), request.spelling),
        request.spelling,
      );
  }
}

async function packedModule(project: Project, { json, kind }: Table, spelling: string | undefined): Promise<string> {
  const nameAliases = (await aliasesFor(project, { json, kind }))?.json;
  const inputs = [kind, sha256(jsonText(json)), nameAliases && jsonText(nameAliases)];
  const subject = { name: json.property, version: json.version, inputs, form: spelling };
  return cachedCode(project.cache, subject, () => propertyModule(json, kind, { nameAliases }));
}

async function routeModule(routeId: string, outputs: unknown[]): Promise<string> {
  const { dataLiteral } = await import("../codegen/data-code.ts");
  try {
    return `export default ${dataLiteral(outputs)};\n`;
  } catch (cause) {
    const { message, path = "" } = cause as Error & { path?: string };
    throw new Error(
      `The outputs of route "${routeId}" can't be written into a module: ${message} (at outputs${path})`,
      { cause },
    );
  }
}
