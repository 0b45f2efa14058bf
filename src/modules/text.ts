// The modules `<version>/text/<name>`.
import { literal, PURE } from "../codegen/literal.ts";
import { RUNTIME_ID } from "../codegen/module.ts";
import { withOfflineAdvice } from "../project/offline.ts";
import type { Project } from "../project/project.ts";
import type { Property } from "../project/engine/properties.ts";
import { compareVersions } from "../support/version.ts";
import { sha256 } from "../support/hash.ts";
import { jsonText } from "../support/json-text.ts";
import { memo } from "../support/memo.ts";
import { didYouMean } from "../support/suggest.ts";
import { NEWEST_RULES, OLDEST_RULES, TEXT_MODULES, TEXT_NAMES, type TextName } from "../algorithms/catalogue.ts";
import type { CompiledText } from "../algorithms/segmentation/compile.ts";
import { looseKey } from "../ucd/loose.ts";
import { cachedCode } from "./cached.ts";
import type { Request } from "./ids.ts";

type TextRequest = Extract<Request, { type: "text" }>;

/** Whether this part of an id, where a property's name goes, leads to the text modules. The user's property wins. */
export async function namesText(project: Project, version: string, part: string): Promise<boolean> {
  if (looseKey(part) !== "text") return false;
  const offers = await project.ask((properties) => properties.offers(version));
  return !offers.some(({ name }) => looseKey(name) === "text");
}

/** Checks the part of an id after `text/`, and that the module's data can be read. */
export async function textRequest(project: Project, version: string, part = ""): Promise<TextRequest> {
  const name = TEXT_NAMES.find((each) => each === looseKey(part));
  if (!name) {
    const all = TEXT_NAMES.map((each) => `text/${each}`).join(", ");
    const wrong = part ? `There is no module "text/${part}".${didYouMean(part, TEXT_NAMES)}` : '"text" is no module.';
    throw new Error(`${wrong} The text modules are ${all}.`);
  }
  if (compareVersions(version, OLDEST_RULES) < 0) {
    throw new Error(
      `text/${name} has no rules for Unicode ${version}. The oldest version with rules is ${OLDEST_RULES}.`,
    );
  }
  const request: TextRequest = { type: "text", version, name };
  await textProperties(project, request);
  return request;
}

export function textProperties(project: Project, { version, name }: TextRequest): Promise<Property[]> {
  const properties = TEXT_MODULES[name].map((property) => project.property(version, property));
  return withOfflineAdvice(`${version}/text/${name}`, Promise.all(properties));
}

function moduleText(name: TextName, { packed, flag }: CompiledText): string {
  const functions =
    name === "width"
      ? { width: "widthMeasurer(machine)" }
      : {
          next: "nextFinder(machine)",
          previous: "previousFinder(machine)",
          split: "splitter(machine)",
          count: "segmentCounter(machine)",
          segments: flag ? `flaggedLister(machine, "${flag.name}", "${flag.digits}")` : "segmentLister(machine)",
        };
  return [
    `import * as ucd from "${RUNTIME_ID}";`,
    `const machine = ${PURE} ucd.unpackMachine(${literal(packed)});`,
    ...Object.entries(functions).map(([exported, call]) => `export const ${exported} = ${PURE} ucd.${call};`),
    "",
  ].join("\n");
}

const warned = new WeakMap<Project, Set<string>>();

function warnIfLater(project: Project, { version, name }: TextRequest): void {
  if (compareVersions(version, NEWEST_RULES) <= 0) return;
  const messages = memo(warned, project, () => new Set<string>());
  const message = `text/${name} applies the rules of Unicode ${NEWEST_RULES}, the newest that this release knows, to the data of ${version}.`;
  if (!messages.has(message)) project.logger.warn(message);
  messages.add(message);
}

/** The compiler is loaded only if the cache has no module for this data. */
export async function textModule(project: Project, request: TextRequest): Promise<string> {
  const { version, name } = request;
  const properties = await textProperties(project, request);
  warnIfLater(project, request);
  const inputs = properties.map(({ json }) => sha256(jsonText(json)));
  return cachedCode(project.cache, { name: `text/${name}`, version, inputs }, async () => {
    const { compileText } = await import("../algorithms/segmentation/compile.ts");
    const tables = new Map(TEXT_MODULES[name].map((property, at) => [property, properties[at]!]));
    return moduleText(name, compileText(name, version, tables));
  });
}
