// What generated modules import. It ships to browsers: no Node API, and nothing that runs on import.
export { defaultExport, once } from "./default-export.ts";
export { tableEntries } from "./entries.ts";
export { mappingEntries, pointMapGetter, stringMapGetter } from "./mappings.ts";
export { nameLookup } from "./name-lookup.ts";
export { nameEntries, nameGetter } from "./names.ts";
export { unpackMachine } from "./segment-machine.ts";
export { flaggedLister, nextFinder, previousFinder, segmentCounter, segmentLister, splitter } from "./segments.ts";
export { readSequences, sequenceEntries, sequenceGetter } from "./sequences.ts";
export { rangesOf, regexOf } from "./set.ts";
export { stringsOf, stringsRegex, stringsTester } from "./strings.ts";
export { byteGetter, columnGetter, tableGetter, tableTester, unpack, unpackIndex } from "./table.ts";
export { listReader, textEntries, textGetter } from "./texts.ts";
export { aliasesOf, frozen, listsOf, rationalOf, valuesOf } from "./values.ts";
export { widthMeasurer } from "./width.ts";
export { pagedWordReader, wordReader } from "./words.ts";
