import { looseKey } from "../../ucd/loose.ts";
import type { Id } from "../ids.ts";
import { algorithm } from "./algorithm.ts";
import { aliases } from "./aliases.ts";
import { inner } from "./inner.ts";
import type { Kind } from "./kind.ts";
import { property, url } from "./property.ts";
import { route } from "./route.ts";
import { set } from "./set.ts";
import { version } from "./version.ts";

/** The first that owns an id has it. */
const KINDS: readonly Kind[] = [inner, algorithm, aliases, version, route, set, url, property];

export function kindOf(id: Id): Kind {
  return KINDS.find((kind) => kind.owns(id))!;
}

/** An id as a user wrote it, with the tag of the kind whose word it begins with. `ownNames` gives the user's properties. */
export async function withTag(id: Id, ownNames: () => Promise<string[]>): Promise<Id> {
  const tag = looseKey(id.names[0] ?? "");
  const isWord = KINDS.some(({ word }) => word === tag) && !(await ownNames()).map(looseKey).includes(tag);
  return isWord ? { ...id, tag } : id;
}
