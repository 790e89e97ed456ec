import { makePatch, patchLines } from "../change/patch.ts";
import { plainText } from "../site/replace.ts";
import type { Finding } from "./finding.ts";

export interface EditedPage {
  readonly path: string;
  /** Absent for a new page. */
  readonly original?: string;
  readonly text: string;
  /** The writer's reason for removing text, when it gave one. */
  readonly deletes?: string;
}

/** An edit as unified diff hunks, for a person to read. */
export function patchOf({ original = "", text }: EditedPage): string {
  return makePatch(plainText(original), plainText(text)) ?? "(too large to show)";
}

/** The numbers of the lines that an edit added or changed. */
export function addedLines({ original = "", text }: EditedPage): Set<number> {
  const patch = makePatch(plainText(original), plainText(text), 0);
  if (patch === undefined) return new Set(text.split("\n").map((_, index) => index + 1));
  return new Set(patchLines(patch).flatMap(({ kind, number }) => (kind === "added" ? number : [])));
}

/**
 * The findings that an edit brought. Lines shift, so findings are matched by what they say; among equals,
 * the one on an added line is blamed.
 */
export function introduced(
  before: readonly Finding[],
  after: readonly Finding[],
  added: ReadonlySet<number>,
): Finding[] {
  const keyOf = ({ check, path, message }: Finding): string => `${check}\n${path}\n${message}`;
  const excused = new Map<string, number>();
  for (const key of before.map(keyOf)) excused.set(key, (excused.get(key) ?? 0) + 1);

  const isAdded = ({ line }: Finding): number => Number(line !== undefined && added.has(line));
  return after
    .toSorted((a, b) => isAdded(a) - isAdded(b))
    .filter((finding) => {
      const left = excused.get(keyOf(finding)) ?? 0;
      excused.set(keyOf(finding), left - 1);
      return left <= 0;
    });
}
