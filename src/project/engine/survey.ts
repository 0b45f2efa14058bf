import type { CacheStore } from "../../pipeline/cache.ts";
import type { PipelineOptions } from "../../pipeline/definition-types.ts";
import type { EventBody } from "../../pipeline/events.ts";
import type { FileContext } from "../../pipeline/file.ts";
import { createFilter, traitsOf } from "../../pipeline/filters.ts";
import type { InputFile } from "../../pipeline/inputs.ts";
import type { SchedulerOptions, Use } from "../../pipeline/scheduler.ts";
import { Session } from "./session.ts";
import type { Outcome, Step } from "./session.ts";

export interface Surroundings extends Omit<SchedulerOptions, "routes" | "cacheStore"> {
  cache: Pick<CacheStore, "get" | "set">;
  /** The hash of a file's bytes, as they were last read. */
  hashOf(input: InputFile): Promise<string>;
}

/** A job as it would run, but for its outputs. */
interface Survey {
  outcomes: Outcome[];
  /** Those of a job that is served from the cache. */
  events: EventBody[];
  uses: Use[];
  data: string[];
  /** The files that were put to filters of the user's own. */
  offered: string[];
}

export const nameOf = ({ source, file, location }: InputFile): string => JSON.stringify([source.id, file, location]);

/** Finds the data that a job would be given, by going through it with no parser, resolver or artifact run. */
export async function surveyJob(
  definition: PipelineOptions,
  steps: readonly Step[],
  version: string,
  surroundings: Surroundings,
  isStateless: boolean,
): Promise<Survey | undefined> {
  const events: EventBody[] = [];
  const offered = new Set<string>();
  const session = new Session(definition, {
    ...surroundings,
    // A filter that goes by what earlier routes did could take a file that it turns down here.
    ...(!isStateless && { inputs: notingOffers(surroundings.inputs, offered) }),
    artifacts: definition.artifacts?.map((artifact) => ({ ...artifact, build: () => undefined })),
    serial: true,
    emit: (event) => event.type.startsWith("file:") && events.push(event),
    async perform({ route, version, input }) {
      if (route.cache === false && definition.routes.includes(route)) throw new Error("It is not to be cached");
      events.push({ type: "cache:hit", routeId: route.id, file: input.file, version });
      return { outputs: [], artifacts: {}, reads: [], cached: true };
    },
  });
  const outcomes = await session.run(steps, version);
  const { uses, hasFailed } = session;
  return hasFailed
    ? undefined
    : { outcomes, events, uses, data: await describeUses(uses, surroundings), offered: [...offered].toSorted() };
}

/** Each use as text, with the hashes of its files. */
export async function describeUses(uses: readonly Use[], { hashOf }: Surroundings): Promise<string[]> {
  const lines = uses.map(async ({ by, version, files, hash }) => {
    const described = files.map(async (input) => nameOf(input) + (await hashOf(input)));
    return JSON.stringify([by, version, hash, await Promise.all(described)]);
  });
  return [...new Set(await Promise.all(lines))].toSorted();
}

function notingOffers(inputs: Surroundings["inputs"], offered: Set<string>): Surroundings["inputs"] {
  const note = ({ version, path }: FileContext): unknown => offered.add(`${version} ${path}`);
  const noted = (found: InputFile[]): InputFile[] => (found.forEach(({ file }) => note(file)), found);
  return {
    read: (input) => inputs.read(input),
    list: (version, wanted) => inputs.list(version, wanted).then(noted),
    select(version, filter) {
      const traits = traitsOf(filter);
      const noting = createFilter({ ...traits, decide: (context) => (note(context.file), traits.decide(context)) });
      // Only a function of the user's, and `byProp`, are taken to read rows.
      return inputs.select(version, traits.readsRows ? noting : filter).then(noted);
    },
  };
}
