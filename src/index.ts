export { definePipelineSource } from "./pipeline/source.ts";
