import { typesOf } from "../../codegen/declarations/property.ts";
import type { PropertyTypes } from "../../codegen/declarations/property.ts";
import type { ProjectState } from "../../project/state.ts";
import { keyOf } from "../ids.ts";

/** The types of a property's module and of its spellings and sets. They are cached as modules are, and pack no table. */
export async function propertyTypes(state: ProjectState, version: string, name: string): Promise<PropertyTypes> {
  const key = keyOf("types", { version, names: [name] });
  return (await state.answer(key, async (reader) => typesOf(await reader.property(version, name)))).value;
}
