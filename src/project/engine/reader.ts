import { traitsOf } from "../../pipeline/filters.ts";
import type { InputFile } from "../../pipeline/inputs.ts";
import { withDependencies } from "../../pipeline/result.ts";
import type { RouteResult } from "../../pipeline/result.ts";
import { AbsentError, unlessAbsent } from "../../support/errors.ts";
import { hashValue, sha256 } from "../../support/hash.ts";
import { jsonText } from "../../support/json-text.ts";
import { memo } from "../../support/memo.ts";
import type { VersionAliases } from "../../ucd/aliases.ts";
import { officialFile } from "../../ucd/official-file.ts";
import type { Basis, Read, Selection } from "../basis.ts";
import { withOfflineAdvice } from "../offline.ts";
import type { Properties, Property } from "./properties.ts";

type Ask = <Answer>(question: (properties: Properties) => Promise<Answer>) => Promise<Answer>;

const hashes = new WeakMap<Property, string>();

/** Of all that can be told of a property but for its route. */
function hashOf(property: Property): string {
  const { kind, own, aliases, json } = property;
  return memo(hashes, property, () =>
    sha256(JSON.stringify([kind, own, aliases?.all, aliases?.complete]) + jsonText(json)),
  );
}

/** The only way to data for what makes a cached answer. It notes all that is read, which is then the answer's basis. */
export class Reader {
  /** The data files behind what was read. */
  readonly inputs: Set<InputFile> = new Set();
  /** No route had to run for it. */
  cached = true;
  readonly #ask: Ask;
  readonly #reads: Read[] = [];
  /** By read. Absent where the routes are not known. */
  readonly #consulted: (RouteResult[] | undefined)[] = [];
  #mayBeKept = true;

  constructor(ask: Ask) {
    this.#ask = ask;
  }

  /** By any of its names. */
  async property(version: string, name: string): Promise<Property> {
    const note = this.#begin("propertyIfPresent", version, name);
    const property = await withOfflineAdvice(
      `${version}/${name}`,
      this.#ask((properties) => properties.get(version, name)),
    );
    note(hashOf(property), property.consulted);
    this.#take(property);
    return property;
  }

  /** Gives `undefined` where the version or the sources don't have it. */
  propertyIfPresent(version: string, name: string): Promise<Property | undefined> {
    return this.property(version, name).catch(unlessAbsent);
  }

  /** Those of the properties that the user's routes offer. */
  async ownNames(version: string): Promise<string[]> {
    const note = this.#begin("ownNames", version);
    const names = (await this.#ask((properties) => properties.offers(version))).map(({ name }) => name);
    note(hashValue(names)!, []);
    return names;
  }

  /** Both alias files. Throws if the sources lack one. */
  async aliases(version: string): Promise<Required<VersionAliases>> {
    const note = this.#begin("aliases", version);
    const reading = this.#ask(async (known) => {
      const found = await known.aliases(version, true);
      const lacking = found.consulted.find(({ tasks }) => tasks.length === 0);
      if (lacking) throw new AbsentError((await known.runner.noFileError(lacking, "The module of aliases")).message);
      for (const result of found.consulted) this.#take(known.provenanceOf(result));
      return found;
    });
    const { properties, values, consulted } = await withOfflineAdvice(`${version}/aliases`, reading);
    note(hashValue([properties, values])!, consulted);
    return { version, properties: properties!, values: values! };
  }

  /** The outputs of a route. They may be anything, so what is made of them is not cached. */
  async outputs(version: string, routeId: string): Promise<unknown[]> {
    this.doNotKeep();
    const reading = this.#ask((properties) => properties.route(version, routeId));
    const provenance = await withOfflineAdvice(`${version}/routes/${routeId}`, reading);
    this.#take(provenance);
    return provenance.result.outputs;
  }

  /** For an answer that rests on more than what was read. */
  doNotKeep(): void {
    this.#mayBeKept = false;
  }

  /** Makes the reads again, for as long as they give the same. */
  async confirms(reads: readonly Read[]): Promise<boolean> {
    for (const [method, [version, name], hash] of reads) {
      await this[method](version, name!);
      if (this.#reads.at(-1)![2] !== hash) return false;
    }
    return true;
  }

  /** Nothing, if the answer may not be kept. `isBuiltin`: no route of the user's runs for the versions read. */
  basis(isBuiltin: (version: string) => boolean): Basis | undefined {
    if (!this.#mayBeKept) return undefined;
    const reads = this.#reads;
    return { reads, selections: reads.every(([, [version]]) => isBuiltin(version)) ? this.#selections() : undefined };
  }

  #selections(): Selection[] | undefined {
    if (this.#consulted.includes(undefined)) return undefined;
    const selections = new Map<string, Selection>();
    for (const { route, version, tasks } of withDependencies(this.#consulted.flatMap((results) => results!))) {
      const name = traitsOf(route.filter).names?.[0];
      if (name === undefined || route.filter !== officialFile(name)) return undefined;
      const files = tasks.map(({ input, result }): Selection["files"][number] => [
        input.file.path,
        result!.contentHash,
        this.inputs.has(input),
      ]);
      selections.set(JSON.stringify([version, name, files]), { version, name, files });
    }
    return [...selections.values()];
  }

  /** Gives the read its place in the order. Until it is noted, it counts as one that found nothing. */
  #begin(method: Read[0], ...args: Read[1]): (hash: string, consulted: RouteResult[]) => void {
    const read: Read = [method, args, "absent"];
    const index = this.#reads.push(read) - 1;
    this.#consulted.push(undefined);
    return (hash, consulted) => {
      read[2] = hash;
      this.#consulted[index] = consulted;
    };
  }

  #take({ inputs, cached }: { inputs: readonly InputFile[]; cached: boolean }): void {
    for (const input of inputs) this.inputs.add(input);
    this.cached &&= cached;
  }
}
