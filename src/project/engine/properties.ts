import type { InputFile } from "../../pipeline/inputs.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import type { PipelineRouteDefinition } from "../../pipeline/route.ts";
import type { Readable } from "../../pipeline/scope.ts";
import { memo } from "../../support/memo.ts";
import { didYouMean } from "../../support/suggest.ts";
import type { VersionAliases } from "../../ucd/aliases.ts";
import { library } from "../../ucd/library.ts";
import { builtinNames } from "../../ucd/look-up/builtin.ts";
import type { BuiltinRunner } from "../../ucd/look-up/builtin.ts";
import { findAliases, findProperty } from "../../ucd/look-up/find.ts";
import type { FoundProperty } from "../../ucd/look-up/find.ts";
import { Needs } from "../../ucd/look-up/needs.ts";
import type { Offer } from "../../ucd/look-up/offers.ts";
import { tableFor } from "../../ucd/look-up/table-for.ts";
import { runsFor } from "../pipelines.ts";
import type { UserPipeline } from "../pipelines.ts";
import { Runner } from "./runner.ts";
import type { RunnerOptions } from "./runner.ts";
import { declaredOffers, offersFor } from "./user-properties.ts";

export interface Provenance {
  result: RouteResult;
  /** All the data files behind it. */
  inputs: InputFile[];
  /** The route's result came from the cache. */
  cached: boolean;
}

export interface Property extends FoundProperty, Provenance {
  /** The built-in routes that were run to find it, those that gave nothing too. */
  consulted: RouteResult[];
}

/** Answers "this property of this version" for one state of the project's files. */
export class Properties {
  readonly runner: Runner;
  readonly #properties = new Map<string, Promise<Property>>();
  readonly #offers = new Map<string, Promise<Offer[]>>();

  constructor(options: RunnerOptions) {
    // A derived property is a route that reads properties, so the two call each other.
    this.runner = new Runner(options, (...request) => this.#lookUp(...request));
  }

  /** By any of its names. The user's routes win over built-in ones. */
  get(version: string, text: string): Promise<Property> {
    return memo(this.#properties, `${version}/${text}`, async () => {
      const consulted: RouteResult[] = [];
      const search = { runner: this.#noting(consulted), version, offers: await this.offers(version) };
      const found = await this.#explained(text, version, findProperty(search, text));
      const property = { ...found, ...this.provenanceOf(found.result, found.inputs), consulted };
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
  async aliases(version: string, withValues = false): Promise<VersionAliases & { consulted: RouteResult[] }> {
    const consulted: RouteResult[] = [];
    return { ...(await findAliases(this.#noting(consulted), version, withValues)).aliases, consulted };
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
    return this.provenanceOf(result);
  }

  async #lookUp(
    name: string,
    version: string,
    { id }: PipelineRouteDefinition,
    pipeline: UserPipeline,
  ): Promise<Readable> {
    const { runner } = this;
    const asker = pipeline.definition.routes.find((route) => route.id === id)!;
    const pipelines = runner.pipelines.filter((each) => runsFor(each, version));
    const routes = pipelines.map(({ definition }) => definition.routes);
    const needs = new Needs(routes, version);
    needs.refuseCycle(asker);
    // The routes that don't say what they provide are still running, if one of them needs this property.
    const silent = routes.flat().filter(({ provides }) => !provides);
    const offers = needs.below(silent, { viaBuiltins: true }).has(asker)
      ? pipelines.flatMap((each) => declaredOffers(runner, each, version, true))
      : await this.offers(version);
    const table = await this.#explained(name, version, tableFor(asker, name, needs, { runner, version, offers }));
    runner.use(table.files);
    return table;
  }

  /** Adds to the error for a property that a pipeline has, but for other versions. */
  #explained<Result>(name: string, version: string, finding: Promise<Result>): Promise<Result> {
    return finding.catch((error: Error) => {
      const elsewhere = this.runner.pipelines.find(
        (pipeline) =>
          !runsFor(pipeline, version) && pipeline.definition.routes.some(({ provides }) => provides?.includes(name)),
      );
      if (elsewhere) error.message += `\n  ${elsewhere.origin} provides it only for ${elsewhere.versions?.join(", ")}`;
      throw error;
    });
  }

  /** Marks the files to be locked. */
  provenanceOf(result: RouteResult, inputs = result.files): Provenance {
    this.runner.use(inputs);
    return { result, inputs, cached: result.tasks.every((task) => task.result?.cached) };
  }

  #noting(consulted: RouteResult[]): BuiltinRunner {
    return {
      run: (route, version) => this.runner.run(route, version).then((result) => (consulted.push(result), result)),
      noFileError: (result, subject) => this.runner.noFileError(result, subject),
    };
  }
}
