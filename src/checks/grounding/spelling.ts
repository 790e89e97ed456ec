import { literally } from "../../text/pattern.ts";
import type { Term } from "./term.ts";

const START = String.raw`(?<![A-Za-z\d_]|[A-Za-z\d]-)`;
const END = String.raw`(?![A-Za-z\d_]|-[A-Za-z\d])`;
const PARAMETER = String.raw`(?:\{[^{}/\s]*\}|<[^<>/\s]*>|:\w+)`;

/** Finds a term as a whole token, however else it may be spelled. */
export function patternOf({ kind, text }: Term): RegExp {
  switch (kind) {
    case "key":
      return new RegExp(START + anyCaseStyle(text) + END, "i");
    case "flag":
      return new RegExp(String.raw`(?<![\w-])${literally(text)}${END}`);
    case "version":
      return new RegExp(
        String.raw`(?<!\d|\d\.)${literally(text.replace(/(?<=\.\d+)\.0$/, ""))}(?:\.0)?(?!\.?\d)`,
      );
    case "address":
      return new RegExp(String.raw`${literally(text)}(?![\w-]|\.\w)`, "i");
    case "route":
      return new RegExp(String.raw`${text.split("/").map(segmentPattern).join("/")}(?![\w-])`);
    case "name":
    case "variable":
      return new RegExp(String.raw`(?<!\w)${literally(text)}(?!\w)`);
  }
}

/** Matches `max-age`, `max_age` and `maxAge` alike, given the `i` flag. */
export function anyCaseStyle(name: string): string {
  const [, lead = "", rest = ""] = /^-*(_*)([^]*)$/.exec(name) ?? [];
  return (
    lead +
    rest
      .split(/[-_]|(?<=[a-z\d])(?=[A-Z])/)
      .map(literally)
      .join("[-_]?")
  );
}

/** A route's parameter goes by any name, and an example fills it with a number. */
function segmentPattern(segment: string): string {
  return /^[{<:$]|^\d+$/.test(segment) ? String.raw`(?:${PARAMETER}|\d+)` : literally(segment);
}
