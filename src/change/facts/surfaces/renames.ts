import type { ChangedFile } from "../../change.ts";
import { hunksOf, type PatchLine } from "../../patch.ts";
import { wordsOf } from "./expressions.ts";
import type { Surface } from "./surface.ts";

export interface Rename {
  readonly old: Surface;
  readonly current: Surface;
  readonly isCertain: boolean;
}

/** A changed line, and the unbroken run of changed lines that it is in. */
interface Place {
  readonly run: number;
  readonly text: string;
}

type Placed = Surface & { readonly place?: Place };
type Evidence = (old: Placed, current: Placed) => boolean;

/** Pairing is quadratic, and a file that loses and gains this much was rewritten. */
const MAX_PAIRS = 40_000;

const NEGATION = /^(no|not|without|skip|disabled?|exclude|ignore|deny|hide)$/;

const keepsOldName: Evidence = (old, current) => current.aliases?.includes(old.name) === true;
const sameHelp: Evidence = (old, current) => Boolean(old.help?.includes(" ")) && old.help === current.help;
const sameBinding: Evidence = (old, current) => old.binding !== undefined && old.binding === current.binding;
const samePlace: Evidence = (old, current) => old.place !== undefined && old.place.run === current.place?.run;
const sharesWord: Evidence = (old, current) => ownWords(old).some((word) => ownWords(current).includes(word));
const sameLine: Evidence = (old, current) =>
  samePlace(old, current) && withoutName(old) === withoutName(current);

/** Then an otherwise identical line says more than that one flag took another's place. */
const isDescribed = ({ help, defaultValue, aliases = [] }: Surface): boolean =>
  Boolean(help ?? defaultValue ?? aliases[0]);

/** Strongest first. Locals such as `value` are bound all over a file, so a variable's binding needs its place too. */
const EVIDENCE: readonly (readonly [isCertain: boolean, Evidence])[] = [
  [true, keepsOldName],
  [true, sameHelp],
  [true, (old, current) => sameBinding(old, current) && (old.subject !== "env" || samePlace(old, current))],
  [true, (old, current) => old.subject !== "key" && sameLine(old, current) && sharesWord(old, current)],
  [true, (old, current) => old.subject === "flag" && sameLine(old, current) && isDescribed(old)],
  [false, sameLine],
  [false, (old, current) => samePlace(old, current) && sharesWord(old, current)],
];

/** Pairs what a file lost with what it gained, where each is the other's only match. */
export function findRenames(
  lost: readonly Surface[],
  gained: readonly Surface[],
  file: ChangedFile,
): Rename[] {
  const olds = lost.filter((surface) => surface.file === file.previousPath);
  const currents = gained.filter((surface) => surface.file === file.path);
  const pairCount = olds.length * currents.length;
  if (pairCount === 0 || pairCount > MAX_PAIRS) return [];

  const places = placesIn(file.patch);
  const placed = (surface: Surface, kind: PatchLine["kind"]): Placed => ({
    ...surface,
    place: places.get(`${kind} ${surface.line}`),
  });
  let open = olds.flatMap((old) =>
    currents.filter((current) => areComparable(old, current)).map((current) => ({ old, current })),
  );
  const renames: Rename[] = [];
  for (const [isCertain, holds] of EVIDENCE) {
    const matches = open.filter(({ old, current }) =>
      holds(placed(old, "removed"), placed(current, "added")),
    );
    const only = matches.filter((pair) => !matches.some((other) => other !== pair && overlap(pair, other)));
    renames.push(...only.map((pair) => ({ ...pair, isCertain: isCertain && !areOpposites(pair) })));
    open = open.filter((pair) => !only.some((taken) => overlap(pair, taken)));
  }
  return renames;
}

function overlap(a: Omit<Rename, "isCertain">, b: Omit<Rename, "isCertain">): boolean {
  return a.old === b.old || a.current === b.current;
}

/** Putting `--no-cache` for `--cache` would make a page say the reverse of what it meant. */
function areOpposites({ old, current }: Omit<Rename, "isCertain">): boolean {
  const isNegative = ({ name }: Surface): boolean => wordsOf(name).some((word) => NEGATION.test(word));
  return isNegative(old) !== isNegative(current) && !keepsOldName(old, current);
}

function areComparable(old: Surface, current: Surface): boolean {
  return old.subject === current.subject && old.owner === current.owner;
}

/** The words of a name's last part, without the prefix that all of a product's variables share. */
function ownWords({ subject, name }: Surface): string[] {
  const words = wordsOf(name.replace(/^.*[. ]/, ""));
  return subject === "env" && words.length > 1 ? words.slice(1) : words;
}

function withoutName({ name, place }: Placed): string | undefined {
  return place?.text.replaceAll(name.replace(/^.*[. ]|^-+/, ""), "").trim();
}

function placesIn(patch: string): Map<string, Place> {
  const places = new Map<string, Place>();
  let run = 0;
  for (const { lines } of hunksOf(patch)) {
    run++;
    for (const { kind, number, text } of lines) {
      if (kind === "context") run++;
      else places.set(`${kind} ${number}`, { run, text });
    }
  }
  return places;
}
