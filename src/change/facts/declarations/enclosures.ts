import { hunksOf } from "../../patch.ts";
import type { Enclosure } from "../fact.ts";
import type { Declaration } from "./declaration.ts";

/** A comment or an attribute above a method lies outside it, and would bring in the whole class. */
const CODE = /^\s*(?!\/[/*]|[*#@[])\S/;

/** The innermost declaration around each change. One of a single line shows no more than the patch does. */
export function enclosuresOf(patch: string, declarations: readonly Declaration[]): Enclosure[] {
  const smallestFirst = declarations
    .filter(({ firstLine, lastLine }) => lastLine > firstLine)
    .sort((a, b) => a.lastLine - a.firstLine - (b.lastLine - b.firstLine));
  const touched = new Set(
    changedPlaces(patch).flatMap(
      (place) =>
        smallestFirst.find(({ firstLine, lastLine }) => firstLine <= place && place <= lastLine) ?? [],
    ),
  );
  const inOrder = [...touched].sort((a, b) => a.firstLine - b.firstLine || b.lastLine - a.lastLine);
  const enclosures: Enclosure[] = [];
  for (const { file, firstLine, lastLine } of inOrder) {
    if (lastLine > (enclosures.at(-1)?.lastLine ?? 0)) enclosures.push({ file, firstLine, lastLine });
  }
  return enclosures;
}

/** Lines after the change. What was only removed lies half way between two of them. */
function changedPlaces(patch: string): number[] {
  return hunksOf(patch).flatMap(({ lines }) =>
    lines.flatMap(({ kind, number, text }, index) => {
      if (kind === "added") return CODE.test(text) ? number : [];
      const [previous, next] = [lines[index - 1], lines[index + 1]];
      if (kind !== "context") return [];
      if (previous?.kind === "removed") return number - 0.5;
      const endsInRemoval =
        next?.kind === "removed" && lines.slice(index + 1).every((one) => one.kind === "removed");
      return endsInRemoval ? number : [];
    }),
  );
}
