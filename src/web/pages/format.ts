import type { Run } from "../data/runs.ts";
import { CAUSES } from "../data/words.ts";
import { html, type Markup } from "./html.ts";

const UTC_TIME = new Intl.DateTimeFormat("en-GB", {
  dateStyle: "medium",
  timeStyle: "medium",
  timeZone: "UTC",
});
const UTC_DAY = new Intl.DateTimeFormat("en-GB", { day: "numeric", month: "short", timeZone: "UTC" });

export function causeText({ cause, asker }: Run): string {
  return asker ? `${CAUSES[cause]} by ${asker}` : CAUSES[cause];
}

export function money(dollars: number): string {
  if (dollars > 0 && dollars < 0.005) return "<$0.01";
  return dollars.toLocaleString("en", { style: "currency", currency: "USD" });
}

export function duration(milliseconds: number): string {
  const seconds = Math.max(milliseconds, 0) / 1000;
  if (seconds < 1) return `${Math.round(seconds * 1000)} ms`;
  if (seconds < 10) return `${seconds.toFixed(1)} s`;
  if (seconds < 120) return `${Math.round(seconds)} s`;
  if (seconds < 2 * 3600) return `${Math.round(seconds / 60)} min`;
  if (seconds < 48 * 3600) return `${Math.round(seconds / 3600)} h`;
  return `${Math.round(seconds / (24 * 3600))} days`;
}

/** Milliseconds from an ISO time to another, or to now. */
export function elapsed(from: string, to?: string): number {
  return (to === undefined ? Date.now() : Date.parse(to)) - Date.parse(from);
}

export function day(iso: string): string {
  return UTC_DAY.format(new Date(iso));
}

export function time(iso: string): Markup {
  return html`<time datetime="${iso}">${inUtc(iso)}</time>`;
}

export function ago(iso: string): Markup {
  const text = elapsed(iso) < 10_000 ? "just now" : `${duration(elapsed(iso))} ago`;
  return html`<time datetime="${iso}" title="${inUtc(iso)}">${text}</time>`;
}

function inUtc(iso: string): string {
  return `${UTC_TIME.format(new Date(iso))} UTC`;
}
