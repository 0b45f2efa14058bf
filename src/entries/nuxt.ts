export { ucdModule as default } from "../plugin/nuxt/index.ts";
