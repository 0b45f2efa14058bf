// What generated modules import. It ships to browsers: no Node API, and nothing that runs on import.
export { entriesByPoint, entriesByRun, once, property } from "./entries.ts";
export { aliasesOf, frozen, mappedPoints, pointMap, rationalOf, stringMap, valuesOf } from "./values.ts";
export { nameLookup } from "./name-lookup.ts";
export { nameGetter, storedName } from "./names.ts";
export { table } from "./table.ts";
export { rangesOf, regexOf } from "./set.ts";
export { sequenceEntries, sequenceGetter, stringsHas, stringsOf, stringsRegex } from "./sequences.ts";
