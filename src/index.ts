export { definePipelineSource } from "./pipeline/source.ts";
export { apiSource } from "./sources/api.ts";
export type { ApiSourceOptions } from "./sources/api.ts";
export { unicodeOrgSource } from "./sources/unicode-org.ts";
export type { UnicodeOrgSourceOptions } from "./sources/unicode-org.ts";
