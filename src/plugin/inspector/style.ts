import { html } from "./html.ts";
import type { Markup } from "./html.ts";

export const STYLE: Markup = html`<style>
  :root {
    color-scheme: light dark;
    --page: light-dark(#fff, #16181d);
    --quiet: light-dark(#5a6170, #a0a7b5);
    --line: light-dark(#d9dce3, #363b47);
    --ran: light-dark(#2456c9, #86abff);
    --cached: light-dark(#17753c, #6fd394);
    --failed: light-dark(#c22828, #ff8f8f);
  }
  body {
    max-width: 72rem;
    margin: 0 auto;
    padding: 1rem;
    font:
      15px/1.5 system-ui,
      sans-serif;
    background: var(--page);
  }
  h2 {
    margin: 2rem 0 0.25rem;
  }
  p {
    margin: 0 0 0.75rem;
    color: var(--quiet);
  }
  .scroll {
    overflow-x: auto;
    margin-bottom: 0.75rem;
  }
  table {
    width: 100%;
    border-collapse: collapse;
    font-size: 13px;
  }
  th,
  td {
    padding: 0.35rem 1rem 0.35rem 0;
    border-bottom: 1px solid var(--line);
    text-align: left;
    vertical-align: top;
    white-space: nowrap;
  }
  summary {
    cursor: pointer;
  }
  .error {
    margin: 0;
    color: var(--failed);
    white-space: pre-wrap;
    overflow-wrap: anywhere;
  }
  .edge {
    fill: none;
    stroke: var(--quiet);
    opacity: 0.6;
  }
  marker {
    fill: var(--quiet);
  }
  .route {
    color: var(--quiet);
    font-size: 12px;
  }
  .route rect {
    fill: color-mix(in srgb, currentColor 8%, var(--page));
    stroke: currentColor;
    stroke-width: 1.5;
  }
  .route text {
    fill: currentColor;
  }
  .route .name {
    fill: CanvasText;
    font-size: 13px;
    font-weight: 600;
  }
  .idle rect {
    stroke-dasharray: 4 3;
  }
  .ran {
    color: var(--ran);
  }
  .cached {
    color: var(--cached);
  }
  .failed {
    color: var(--failed);
  }
</style>`;
