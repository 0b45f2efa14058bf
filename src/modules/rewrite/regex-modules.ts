import type { Project } from "../../project/project.ts";
import { memo } from "../../support/memo.ts";

/** A property, and the literal of a `regex` tag that it went into. */
export interface CompiledTag {
  literal: string;
  version: string;
  property: string;
}

const modules = new WeakMap<Project, Map<string, CompiledTag[]>>();

/** Each module's compiled regexes, for whose properties it imports nothing. */
export function taggedModules(project: Project): Map<string, CompiledTag[]> {
  return memo(modules, project, () => new Map<string, CompiledTag[]>());
}

/** A bundler may turn a literal into `new RegExp("…")` for an older target, which changes only its escapes. */
const unescaped = (text: string): string => text.replaceAll("\\", "");

/** The properties behind those of a module's regexes that tree shaking has left in its `rendered` code. */
export function compiledInto(project: Project, id: string, rendered: () => string): CompiledTag[] {
  const tags = taggedModules(project).get(id) ?? [];
  const code = tags.length > 0 ? unescaped(rendered()) : "";
  return tags.filter(({ literal }) => code.includes(unescaped(literal.slice(1, literal.lastIndexOf("/")))));
}
