import type { ChangedFile } from "../change.ts";
import { patchLines, sideOf, type PatchLine } from "../patch.ts";
import type { Fact, Subject } from "./fact.ts";

const MAX_PER_FILE = 12;
const MAX_FACTS = 60;
/** Longer lines are data or minified code. */
const MAX_LINE_LENGTH = 400;

const MIN_LENGTH = 4;
const MIN_IDENTIFIER_LENGTH = 6;

const COMMENT = /^\s*(\/\/|\/?\*|#(?!\w)|;|-- |<!--)/;
const HASH = /[\da-f]{12}|[A-Za-z\d+/]{40}/;

/** These describe how the product is built, and name nothing that its users type. */
const BUILD_FILE =
  /(^|\/)((package|composer|[tj]sconfig[\w.-]*)\.json|(cargo|pyproject)\.toml|go\.mod|pom\.xml|requirements[\w-]*\.txt|makefile|[^/]*\.(csproj|sln|gradle|svg))$/i;

/** Most telling first. A name must have several parts, which no keyword or common word has. */
const SHAPES: readonly (readonly [Subject, RegExp])[] = [
  ["flag", /(?<![\w-]|var\()--[a-z][a-z\d]*(?:-[a-z\d]+)*(?![\w-])/g],
  ["env", /\b[A-Z][A-Z\d]*(?:_[A-Z\d]+)+\b/g],
  [
    "string",
    /(?<=["'])\/?[A-Za-z]\w*(?:[./:-][A-Za-z]\w*)+(?=["'])|(?<=^\s*)[a-z]\w*(?:[.-][a-z]\w*)+(?=:(?:\s|$))/g,
  ],
  ["identifier", /\b(?:[A-Za-z][a-z\d]+(?:[A-Z][A-Za-z\d]*)|[a-z][a-z\d]*(?:_[a-z\d]+)+)\b/g],
];

/** Names that appear in or vanish from files that cannot be parsed. One that moves among `all` is no change. */
export function fallbackFacts(files: readonly ChangedFile[], all: readonly ChangedFile[]): Fact[] {
  if (files.length === 0) return [];
  const patched = all.flatMap(({ patch }) => patchLines(patch));
  const namesOnSide = (absent: PatchLine["kind"]): Set<string> =>
    new Set(
      patched.flatMap(({ kind, text }) => (kind === absent ? [] : namesIn(text).map(({ name }) => name))),
    );
  const otherSide = { added: namesOnSide("added"), removed: namesOnSide("removed") };
  const seen = new Set<string>();

  const factsOf = (file: ChangedFile): Fact[] =>
    patchLines(file.patch).flatMap((line) => {
      const event = line.kind;
      if (event === "context") return [];
      const otherText = (event === "added" ? file.before : file.after) ?? "";
      return namesIn(line.text).flatMap(({ subject, name }): Fact[] => {
        if (seen.has(name) || otherSide[event].has(name)) return [];
        seen.add(name);
        if (containsName(otherText, name)) return [];
        const path = event === "added" ? file.path : file.previousPath;
        return [{ subject, event, name, breaking: false, file: path, side: sideOf(line), line: line.number }];
      });
    });
  return mostTelling(
    files.filter(namesInterface).flatMap((file) => mostTelling(factsOf(file), MAX_PER_FILE)),
    MAX_FACTS,
  );
}

/** A JSON file that comes or goes whole is nearly always sample data. */
function namesInterface({ path, status }: ChangedFile): boolean {
  const isWhole = status === "added" || status === "removed";
  return !BUILD_FILE.test(path) && !(isWhole && path.endsWith(".json"));
}

function namesIn(text: string): { subject: Subject; name: string }[] {
  if (text.length > MAX_LINE_LENGTH || COMMENT.test(text)) return [];
  return SHAPES.flatMap(([subject, shape]) =>
    (text.match(shape) ?? [])
      .filter(
        (name) =>
          name.length >= (subject === "identifier" ? MIN_IDENTIFIER_LENGTH : MIN_LENGTH) && !HASH.test(name),
      )
      .map((name) => ({ subject, name })),
  );
}

function containsName(text: string, name: string): boolean {
  const joins = name.startsWith("-") ? /[\w-]/ : /\w/;
  for (let at = text.indexOf(name); at >= 0; at = text.indexOf(name, at + 1)) {
    if (!joins.test(text.charAt(at - 1) + text.charAt(at + name.length))) return true;
  }
  return false;
}

/** A name that vanished comes before one that appeared, since the docs may still use it. */
function mostTelling(facts: readonly Fact[], count: number): Fact[] {
  const rank = ({ subject, event }: Fact): number =>
    2 * SHAPES.findIndex(([shape]) => shape === subject) + (event === "removed" ? 0 : 1);
  return facts.toSorted((a, b) => rank(a) - rank(b)).slice(0, count);
}
