import type { RouteNode } from "../../project/engine/route-graph.ts";
import { html } from "./html.ts";
import type { Content, Markup } from "./html.ts";
import { picture } from "./picture.ts";
import type { InspectorState, LockState, ModuleState } from "./state.ts";
import { STYLE } from "./style.ts";

const problem = (message: string | undefined): Content => message && html`<pre class="error">${message}</pre>`;
const lines = (texts: readonly string[]): Content => texts.map((text) => html`<div>${text}</div>`);
const size = (bytes: number): string => (bytes < 1000 ? `${bytes} B` : `${(bytes / 1000).toFixed(1)} kB`);

function table(name: string, headings: string[], rows: Content[][]): Markup {
  return html`<div class="scroll" tabindex="0">
    <table aria-label="${name}">
      <thead>
        <tr>
          ${headings.map((heading) => html`<th>${heading}</th>`)}
        </tr>
      </thead>
      <tbody>
        ${rows.map(
          (cells) =>
            html`<tr>
              ${cells.map((cell) => html`<td>${cell}</td>`)}
            </tr>`,
        )}
      </tbody>
    </table>
  </div>`;
}

function routeSection(routes: RouteNode[]): Markup {
  if (routes.length === 0) return html`<p>No route has run yet.</p>`;
  const runs = routes.flatMap(({ id, origin = "built-in", runs: own }) =>
    own.map(({ version, files, durationMs, cached, error }) => [
      id,
      origin,
      version,
      lines(files),
      `${durationMs.toFixed(1)} ms`,
      problem(error) ?? (cached ? "hit" : files.length > 0 && "miss"),
    ]),
  );
  const hasFailure = routes.some((route) => route.runs.some(({ error }) => error));
  return html`<p>
      Data flows to the right. Your own routes have square corners. A time includes waiting for other routes.
    </p>
    <div class="scroll" tabindex="0">${picture(routes)}</div>
    <details ${hasFailure && "open"}>
      <summary>Each run</summary>
      ${table("Runs", ["Route", "Defined in", "Version", "Files", "Time", "Cache"], runs)}
    </details>`;
}

function moduleSection(modules: ModuleState[]): Markup {
  if (modules.length === 0) return html`<p>Nothing has been imported yet. Open the app, then reload this page.</p>`;
  const rows = modules.map((module) => [
    html`<code>${module.id}</code>`,
    lines(module.importers),
    module.size && size(module.size.bytes),
    module.size && size(module.size.gzipped),
    problem(module.error) ?? lines(module.files.map(({ input }) => input.location)),
  ]);
  return html`<p>Sizes are before tree-shaking and minifying, and without the shared decoder.</p>
    ${table("Modules", ["Id after virtual:ucd/", "Imported by", "Size", "Gzipped", "Source files"], rows)}`;
}

function lockSection({ mode, folder, files, error }: LockState): Markup {
  if (mode === false) return html`<p>The lockfile is turned off.</p>`;
  const rule = mode === "frozen" ? "frozen: a new or changed file is an error" : "updated as files are read";
  const rows = files.map(({ version, path, record, inUse }) => [
    `${version}/${path}`,
    size(record.size),
    html`<code title="${record.fileHash}">${record.fileHash.slice(0, 19)}…</code>`,
    inUse ? "in use" : "not imported here",
  ]);
  return html`<p>The lock in <code>${folder}</code> is ${rule}.</p>
    ${problem(error) ?? (rows.length > 0 ? table("Lock", ["File", "Size", "Hash", "State"], rows) : html`<p>It holds no file yet.</p>`)}`;
}

export function page({ routes, error, modules, lock }: InspectorState): string {
  return html`<!doctype html>
    <html lang="en">
      <head>
        <meta charset="utf-8" />
        <meta name="viewport" content="width=device-width, initial-scale=1" />
        <title>UCD inspector</title>
        ${STYLE}
      </head>
      <body>
        <h1>UCD inspector</h1>
        <h2>Routes</h2>
        ${problem(error) ?? routeSection(routes)}
        <h2>Modules</h2>
        ${moduleSection(modules)}
        <h2>Lock</h2>
        ${lockSection(lock)}
      </body>
    </html>`.text;
}
