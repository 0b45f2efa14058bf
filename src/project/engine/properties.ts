import { storePath } from "../../pipeline/file.ts";
import type { InputFile } from "../../pipeline/inputs.ts";
import { memo } from "../../support/memo.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { RouteResult } from "../../pipeline/scheduler.ts";
import { Readable } from "../../pipeline/scope.ts";
import { sha256 } from "../../support/hash.ts";
import { jsonText } from "../../support/json-text.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { FileRecord } from "../../store/hash.ts";
import { findPropertyNames, replacesBuiltin } from "../../ucd/aliases.ts";
import type { Names, ValueAliasData, VersionAliases } from "../../ucd/aliases.ts";
import { specOf } from "../../ucd/catalogue.ts";
import { Needs } from "../../ucd/derived/needs.ts";
import { library } from "../../ucd/library.ts";
import { readDerived, readOutputs } from "../../ucd/outputs.ts";
import { propertyAliases, valueAliases } from "../../ucd/routes/helpers.ts";
import type { Table } from "../../ucd/sets.ts";
import { ValueAliases } from "../../ucd/values.ts";
import { builtinNames, findBuiltin } from "./builtin-properties.ts";
import type { Found } from "./builtin-properties.ts";
import type { UserPipeline } from "../pipelines.ts";
import type { Runner } from "./runner.ts";
import { declaredOffers, findOffer, offersFor, runsFor, takeOffer } from "./user-properties.ts";
import type { Offer } from "./user-properties.ts";

/** A data file behind a result. */
export interface SourceFile {
  version: string;
  /** As in a snapshot. */
  path: string;
  location: string;
  record: FileRecord;
}

export interface Provenance {
  result: RouteResult;
  files: SourceFile[];
  /** The same files, with their sources. */
  inputs: InputFile[];
  /** The route's result came from the cache. */
  cached: boolean;
}

export interface Property extends Table, Provenance {
  /** One of the user's routes gave it. */
  own: boolean;
}

/** Answers "this property of this version" for one state of the project's files. */
export class Properties {
  readonly runner: Runner;
  readonly #properties = new Map<string, Promise<Property>>();
  readonly #offers = new Map<string, Promise<Offer[]>>();

  constructor(runner: Runner) {
    this.runner = runner;
    runner.lookUp = (...request) => this.#lookUp(...request);
  }

  /** By any of its names. The user's routes win over built-in ones. */
  get(version: string, text: string): Promise<Property> {
    return memo(this.#properties, `${version}/${text}`, async () => {
      const property = await this.#find(version, text, await this.offers(version));
      // The canonical name is asked for next, and need not be checked and merged again.
      memo(this.#properties, `${version}/${property.json.property}`, async () => property);
      return property;
    });
  }

  /** The names that may be imported, going by the version's alias file and the user's routes. */
  async names(version: string): Promise<string[]> {
    const own = (await this.offers(version)).map(({ name }) => name);
    return [...new Set([...own, ...builtinNames(await this.aliases(version))])].toSorted();
  }

  /** What the version's PropertyAliases.txt says, and if asked its PropertyValueAliases.txt. */
  async aliases(version: string, withValues = false): Promise<VersionAliases> {
    return (await this.#aliases(version, withValues)).aliases;
  }

  /** What the user's routes offer. */
  offers(version: string): Promise<Offer[]> {
    return memo(this.#offers, version, () => offersFor(this.runner, version));
  }

  /** The result of a route, the user's or a built-in one, by its id. */
  async route(version: string, id: string): Promise<Provenance> {
    const pipelines = this.runner.pipelines.filter((pipeline) => runsFor(pipeline, version));
    const all = pipelines.flatMap((pipeline) => pipeline.definition.routes.map((route) => ({ route, pipeline })));
    const matches = all.filter(({ route }) => route.id === id);
    if (matches.some(({ route }) => route !== matches[0]!.route)) {
      throw new Error(
        `More than one pipeline has a route "${id}": ${matches.map(({ pipeline }) => pipeline.origin).join(" and ")}`,
      );
    }
    const route = matches[0]?.route ?? library.get(id);
    if (!route)
      throw new Error(
        `There is no route "${id}" for Unicode ${version}.${didYouMean(
          id,
          all.map((each) => each.route.id),
        )}`,
      );
    const pipeline = matches[0]?.pipeline;
    if (pipeline) await this.runner.runUnmatched(pipeline, version);
    const result = await this.runner.run(route, version, pipeline);
    if (result.tasks.length === 0) throw await this.runner.noFileError(result, `Route "${id}"`, pipeline);
    return this.#provenance(result, []);
  }

  async #lookUp(
    name: string,
    version: string,
    { id }: PipelineRouteDefinition,
    pipeline: UserPipeline,
  ): Promise<Readable> {
    const asker = pipeline.definition.routes.find((route) => route.id === id)!;
    const pipelines = this.runner.pipelines.filter((each) => runsFor(each, version));
    const routes = pipelines.map(({ definition }) => definition.routes);
    const needs = new Needs(routes, version);
    needs.refuseCycle(asker);
    // The routes that don't say what they provide are still running, if one of them needs this property.
    const isEarly = needs.below(routes.flat().filter(({ provides }) => !provides)).has(asker);
    const all = isEarly
      ? pipelines.flatMap(declaredOffers).map((offer) => ({ ...offer, isEarly }))
      : await this.offers(version);
    const others = all.filter(({ route }) => route !== asker);
    const { json, kind, inputs } = await this.#find(version, name, others);
    return new Readable({ json, kind }, inputs, { hash: sha256(kind + jsonText(json)) });
  }

  async #find(version: string, text: string, offers: Offer[]): Promise<Property> {
    // A property that only the user has needs none of the UCD's alias files.
    const direct = findOffer(offers, [text], version);
    const isOnlyOwn = direct && !replacesBuiltin(direct.name);
    const named = isOnlyOwn ? { aliases: { version }, files: [] } : await this.#aliases(version, false);
    const names = isOnlyOwn ? undefined : findPropertyNames(direct?.name ?? text, named.aliases);
    const offer = direct ?? (names && findOffer(offers, names.aliases, version));
    if (offer && !direct && specOf(names?.builtinName)?.addOn) return this.#find(version, offer.name, offers);
    const found = offer
      ? await this.#take(offer, version, names?.builtinName)
      : await this.#builtin(text, named.aliases, offers);

    const isListed = specOf(names?.builtinName)?.values !== undefined;
    const hasValueNames = (found.kind === "enumerated" || found.kind === "integer" || isListed) && names !== undefined;
    const { aliases, files } = hasValueNames && !isListed ? await this.#aliases(version, true) : named;
    return {
      json: found.json,
      kind: found.kind,
      aliases: hasValueNames ? new ValueAliases(names.name, aliases) : undefined,
      own: offer !== undefined,
      ...this.#provenance(found.result, files),
    };
  }

  async #take(offer: Offer, version: string, replaced: string | undefined): Promise<Found> {
    const { result, outputs } = await takeOffer(this.runner, offer, version);
    try {
      const spec = specOf(replaced);
      const { id, derivedFrom } = offer.route;
      return { ...(derivedFrom ? readDerived(outputs[0], spec) : readOutputs(outputs, id, version, spec)), result };
    } catch (cause) {
      throw new Error(`${(cause as Error).message}\n  in ${offer.pipeline.origin}`, { cause });
    }
  }

  async #builtin(text: string, aliases: VersionAliases, offers: Offer[]): Promise<Found> {
    try {
      return await findBuiltin(
        this.runner,
        text,
        aliases,
        offers.map(({ name }) => name),
      );
    } catch (error) {
      const elsewhere = this.runner.pipelines.find(({ definition }) =>
        definition.routes.some(({ provides }) => provides?.includes(text)),
      );
      if (elsewhere)
        (error as Error).message += `\n  ${elsewhere.origin} provides it only for ${elsewhere.versions?.join(", ")}`;
      throw error;
    }
  }

  async #aliases(version: string, withValues: boolean): Promise<{ aliases: VersionAliases; files: InputFile[] }> {
    const helpers = withValues ? [propertyAliases, valueAliases] : [propertyAliases];
    const results = await Promise.all(helpers.map(({ route }) => this.runner.run(route, version)));
    const [properties, values] = results.map(({ scope }, index) => scope.get(helpers[index]!.key)?.value);
    return {
      aliases: { version, properties: properties as Names[] | undefined, values: values as ValueAliasData | undefined },
      files: results.flatMap(({ files }) => files),
    };
  }

  #provenance(result: RouteResult, further: InputFile[]): Provenance {
    const inputs = [...new Set([...result.files, ...further])];
    this.runner.use(inputs);
    const files = inputs.map((input) => ({
      version: input.file.version,
      path: storePath(input.file.path),
      location: input.location,
      record: this.runner.recordFor(input),
    }));
    return { result, files, inputs, cached: result.tasks.every((task) => task.result?.cached) };
  }
}
