import { propertyBody, routeBody, setBody, URL_BODY, versionBody } from "../codegen/declarations/bodies.ts";
import { dataType } from "../codegen/declarations/data-type.ts";
import { textModuleBody } from "../codegen/declarations/text.ts";
import { quote } from "../codegen/declarations/type-text.ts";
import type { Project } from "../project/project.ts";
import { inSpelling } from "../ucd/tables.ts";
import type { Request } from "./ids.ts";

/** The exact types of a canonical request's module, as the lines inside a `declare module`. */
export async function moduleTypes(project: Project, request: Request): Promise<string[]> {
  const { version } = request;
  switch (request.type) {
    case "version":
      return versionBody(quote(version));
    case "route":
      return routeBody(dataType((await project.route(version, request.routeId)).result.outputs));
    case "text":
      return textModuleBody(request);
    case "set":
      return setBody((await project.property(version, request.property)).kind);
    case "property":
      if (request.url) return URL_BODY;
      return propertyBody(inSpelling(await project.property(version, request.property), request.spelling));
  }
}
