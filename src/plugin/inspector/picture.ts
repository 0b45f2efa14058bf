import type { RouteNode } from "../../project/engine/route-graph.ts";
import { html } from "./html.ts";
import type { Markup } from "./html.ts";

const BOX = { width: 216, height: 46 };
const STEP = { x: BOX.width + 72, y: BOX.height + 12 };
const MAX_LABEL_LENGTH = 26;

type Place = { column: number; row: number };

/** A route stands one column past its last dependency, and near the rows of its dependencies. */
function arrange(nodes: readonly RouteNode[]): Map<RouteNode, Place> {
  const places = new Map<RouteNode, Place>();
  const columns: RouteNode[][] = [];
  for (const node of nodes) {
    const column = Math.max(-1, ...node.dependencies.map((from) => places.get(from)!.column)) + 1;
    places.set(node, { column, row: 0 });
    (columns[column] ??= []).push(node);
  }
  const pull = ({ dependencies }: RouteNode): number =>
    dependencies.reduce((sum, from) => sum + places.get(from)!.row / dependencies.length, 0);
  for (const column of columns) {
    let row = -1;
    for (const node of column.toSorted((a, b) => pull(a) - pull(b))) {
      const wanted = column === columns[1] ? 0 : Math.round(pull(node));
      places.get(node)!.row = row = Math.max(row + 1, wanted);
    }
  }
  return places;
}

function statusOf({ runs }: RouteNode): { name: string; text: string } {
  if (runs.length === 0) return { name: "idle", text: "not run" };
  if (runs.some(({ error }) => error)) return { name: "failed", text: "failed" };
  if (runs.every(({ files }) => files.length === 0)) return { name: "idle", text: "no file" };
  const time = `${runs.reduce((sum, { durationMs }) => sum + durationMs, 0).toFixed(1)} ms`;
  const hits = runs.filter(({ cached }) => cached).length;
  if (hits === runs.length) return { name: "cached", text: `cache hit, ${time}` };
  return { name: "ran", text: `ran, ${time}${hits > 0 ? `, ${hits} of ${runs.length} cached` : ""}` };
}

function box(node: RouteNode, { column, row }: Place): Markup {
  const { name, text } = statusOf(node);
  const label = node.id.length > MAX_LABEL_LENGTH ? `${node.id.slice(0, MAX_LABEL_LENGTH - 1)}…` : node.id;
  return html`<g class="route ${name}" transform="translate(${column * STEP.x} ${row * STEP.y})">
    <title>${node.id}</title>
    <rect width="${BOX.width}" height="${BOX.height}" rx="${node.origin ? 0 : 12}" />
    <text x="12" y="19" class="name">${label}</text>
    <text x="12" y="36">${text}</text>
  </g>`;
}

function arrow(from: Place, to: Place): Markup {
  const [x1, y1] = [from.column * STEP.x + BOX.width, from.row * STEP.y + BOX.height / 2];
  const [x2, y2] = [to.column * STEP.x, to.row * STEP.y + BOX.height / 2];
  return html`<path
    class="edge"
    d="M${x1} ${y1}C${x1 + 40} ${y1} ${x2 - 40} ${y2} ${x2} ${y2}"
    marker-end="url(#tip)"
  />`;
}

/** Leaves out those that another dependency has too, whose arrows would only cross the picture. */
function nearestDependencies({ dependencies }: RouteNode): RouteNode[] {
  return dependencies.filter((node) => !dependencies.some((other) => other.dependencies.includes(node)));
}

/** The route graph as an SVG picture, in which data flows from left to right. */
export function picture(nodes: readonly RouteNode[]): Markup {
  const places = arrange(nodes);
  const width = Math.max(...[...places.values()].map(({ column }) => column)) * STEP.x + BOX.width + 4;
  const height = Math.max(...[...places.values()].map(({ row }) => row)) * STEP.y + BOX.height + 4;
  return html`<svg
    role="img"
    aria-label="Route graph"
    width="${width}"
    height="${height}"
    viewBox="-2 -2 ${width} ${height}"
  >
    <marker id="tip" viewBox="0 0 8 8" refX="8" refY="4" markerWidth="6" markerHeight="6" orient="auto">
      <path d="M0 0L8 4L0 8z" />
    </marker>
    ${nodes.map((node) => nearestDependencies(node).map((from) => arrow(places.get(from)!, places.get(node)!)))}
    ${nodes.map((node) => box(node, places.get(node)!))}
  </svg>`;
}
