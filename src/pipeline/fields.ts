import { didYouMean } from "../support/suggest.ts";

export const ROUTE_FIELDS: readonly string[] =
  "id filter depends emits parser transforms resolver out cache provides".split(" ");

const PIPELINE_FIELDS =
  "id name description tags versions routes inputs artifacts include strict concurrency cacheStore fallback onEvent _type run".split(
    " ",
  );

/** A warning for each field of a pipeline, its routes and its fallback that nothing reads. */
export function unknownFields(pipeline: {
  id?: string;
  routes: readonly { id: string }[];
  fallback?: object;
}): string[] {
  const { id, routes, fallback } = pipeline;
  return [
    ...warningsFor(id ? `Pipeline "${id}"` : "The pipeline", pipeline, PIPELINE_FIELDS),
    ...routes.flatMap((route) => warningsFor(`Route "${route.id}"`, route, [...ROUTE_FIELDS, "derivedFrom"])),
    ...warningsFor("The fallback", fallback, ROUTE_FIELDS),
  ];
}

function warningsFor(subject: string, definition: object | undefined, known: readonly string[]): string[] {
  return Object.entries(definition ?? {}).flatMap(([field, value]) =>
    value === undefined || known.includes(field)
      ? []
      : `${subject} has the unknown field "${field}", which is ignored.${didYouMean(field, known)}`,
  );
}
