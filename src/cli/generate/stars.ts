// `export *` drops a name that two modules have, and those of CommonJS, and says nothing.
import type { Plugin, PluginContext } from "rolldown";
import type { Node } from "../../loader/ast.ts";

/** A module whose names the entry exports by `export *`, itself or through others. */
export interface Star {
  /** As it is written. */
  source: string;
  id: string;
  /** Unknown for a module outside the bundle. */
  names: string[] | undefined;
  isCommonJs: boolean;
}

/** Fills `stars` when the bundle's modules are known. */
export function starsPlugin(stars: Star[]): Plugin {
  async function follow(context: PluginContext, importer: string): Promise<void> {
    const code = context.getModuleInfo(importer)?.code ?? "";
    if (!/\bexport\s*[*/]/.test(code)) return;
    const lang = /\.[cm]?ts$/.test(importer) ? "ts" : "tsx";
    for (const node of context.parse(code, { lang }).body as unknown as (Node & { exportKind?: string })[]) {
      if (node.type !== "ExportAllDeclaration" || node.exported || node.exportKind === "type") continue;
      const source = String(node.source!.value);
      const found = await context.resolve(source, importer, { skipSelf: false });
      if (!found || stars.some(({ id }) => id === found.id)) continue;
      const info = found.external ? undefined : context.getModuleInfo(found.id);
      stars.push({ source, id: found.id, names: info?.exports, isCommonJs: info?.inputFormat === "cjs" });
      await follow(context, found.id);
    }
  }
  return {
    name: "stars",
    async buildEnd(error) {
      for (const id of error ? [] : this.getModuleIds()) if (this.getModuleInfo(id)?.isEntry) await follow(this, id);
    },
  };
}

/** Throws if a name is missing from `exported`. Only CommonJS output can pass on those of CommonJS. */
export async function checkStars(stars: Star[], exported: string[], isCommonJs: boolean): Promise<void> {
  const [lost, sources] = [new Set<string>(), new Set<string>()];
  for (const star of stars) {
    if (star.isCommonJs) {
      if (isCommonJs) continue;
      throw new Error(`\`export *\` can't tell the names of "${star.source}", which is CommonJS. Export them by name.`);
    }
    for (const name of star.names ?? Object.keys(await import(star.id))) {
      if (["*", "default", "module.exports", ...exported].includes(name)) continue;
      lost.add(name);
      sources.add(`"${star.source}"`);
    }
  }
  if (lost.size === 0) return;
  throw new Error(
    `\`export *\` drops ${[...lost].toSorted().join(", ")}, since more than one of ${[...sources].join(" and ")} has ` +
      `${lost.size > 1 ? "each" : "it"}. Export by name, or with \`export * as\`.`,
  );
}
