import type { Project } from "../../project/project.ts";
import { spellingsOf } from "../../support/version.ts";
import { HOLE, importOf, isVariable, matches } from "../choices.ts";
import type { Choices } from "../choices.ts";
import { parseImport } from "../ids.ts";
import type { Id } from "../ids.ts";
import { resolveImport } from "../module.ts";

function versionChoices(project: Project, part: string): { version: string; names: string[] }[] {
  if (!isVariable(part)) return [{ version: project.version(part), names: [part] }];
  const { versions } = project.options;
  if (!versions) throw new Error('A variable version in import() ranges over the option "versions", which is not set.');
  return versions
    .map((version) => ({ version, names: spellingsOf(version) }))
    .filter(({ names }) => matches(part, names));
}

/** All that an id with holes can stand for. It throws if that is nothing. */
export async function choicesFor(project: Project, source: string): Promise<Choices> {
  if (isVariable(source.replace(/^[^?]*/, ""))) throw new Error("The query of an import() can't be a variable.");
  const written = parseImport(source);
  const { kindOf, withTag } = await import("../kinds/index.ts");
  const choices: Choices = [];
  let id: Id | undefined;
  for (const { version, names } of versionChoices(project, written.version)) {
    const ownNames = () => project.ask(async (known) => (await known.offers(version)).map(({ name }) => name));
    id = await withTag({ ...written, version }, ownNames);
    choices.push({ names, next: await kindOf(id).choices(id, project) });
  }
  const live = withoutDeadEnds(choices);
  if (live.length > 0) return live;

  // A fixed part that is wrong has an error of its own, with the nearest names.
  if (id && !id.names.some(isVariable)) await resolveImport(project, importOf(id, ...id.names));
  else if (id) await kindOf(id).explain?.(id, project);
  throw new Error(`Nothing matches the import of "${source.replaceAll(HOLE, "*")}".`);
}

function withoutDeadEnds(choices: Choices): Choices {
  if (typeof choices === "string") return choices;
  return choices
    .map(({ names, next }) => ({ names, next: withoutDeadEnds(next) }))
    .filter(({ next }) => next.length > 0);
}
