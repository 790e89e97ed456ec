import { addedLines, introduced, type EditedPage } from "./edited.ts";
import type { Finding } from "./finding.ts";

/** A finding before it is known whose it is. */
export interface Fault {
  readonly check: string;
  readonly line?: number;
  readonly message: string;
  /** Tells two faults apart, in place of the message. It is never shown, so it may hold a secret. */
  readonly identity?: string;
}

export function findingsOf(path: string, faults: readonly Fault[]): Finding[] {
  return faults
    .map(({ check, line, message }) => ({ check, path, line, message }))
    .sort((a, b) => (a.line ?? 0) - (b.line ?? 0));
}

/** The faults of an edited page that its original did not have. */
export function newFaults(edit: EditedPage, before: readonly Fault[], after: readonly Fault[]): Fault[] {
  return surplus(before, after, before.length > 0 && after.length > 0 ? addedLines(edit) : new Set());
}

/** The faults of `after` that no fault of `before` pairs off with. Those on `blamed` lines pair off last. */
export function surplus(
  before: readonly Fault[],
  after: readonly Fault[],
  blamed: ReadonlySet<number> = new Set(),
): Fault[] {
  const keyed = (fault: Fault): Finding => ({ ...fault, path: "", message: fault.identity ?? fault.message });
  const faults = new Map(after.map((fault) => [keyed(fault), fault]));
  return introduced(before.map(keyed), [...faults.keys()], blamed).flatMap((key) => faults.get(key) ?? []);
}

/** Gives the line, from 1, of offsets that are asked for in rising order. */
export function lineCounter(text: string): (offset: number) => number {
  let line = 1;
  let newline = text.indexOf("\n");
  return (offset) => {
    for (; newline !== -1 && newline < offset; newline = text.indexOf("\n", newline + 1)) line += 1;
    return line;
  };
}
