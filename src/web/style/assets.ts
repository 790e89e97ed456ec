import type { Answer } from "../answer.ts";
import { CONTENT } from "./content.ts";
import { CONTROLS } from "./controls.ts";
import { FIGURES } from "./figures.ts";
import { LAYOUT } from "./layout.ts";
import { THEME } from "./theme.ts";

// These are strings and not files, so that the compiler alone puts them in the package.

const ICON = `<svg xmlns="http://www.w3.org/2000/svg" viewBox="0 0 24 24">
  <rect width="24" height="24" rx="6" fill="#3557d4"/>
  <g fill="none" stroke="#fff" stroke-width="1.6">
    <circle cx="7.3" cy="12.5" r="3.2"/><circle cx="16.7" cy="12.5" r="3.2"/><path d="M10.3 11.6q1.7-1.4 3.4 0"/>
  </g>
</svg>`;

const ARROW = `<svg xmlns="http://www.w3.org/2000/svg" width="12" height="8">
  <path d="M2 2l4 4 4-4" fill="none" stroke="#7a8394" stroke-width="1.6" stroke-linecap="round"/>
</svg>`;

export const ASSETS: ReadonlyMap<string, Answer> = new Map([
  ["/dashboard/style.css", asset("text/css; charset=utf-8", THEME + LAYOUT + CONTROLS + CONTENT + FIGURES)],
  ["/dashboard/icon.svg", asset("image/svg+xml", ICON)],
  ["/dashboard/arrow.svg", asset("image/svg+xml", ARROW)],
]);

function asset(type: string, body: string): Answer {
  return { status: 200, body, headers: { "content-type": type } };
}
