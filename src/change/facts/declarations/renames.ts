import { groupBy } from "../../../group.ts";
import { CONSTRUCTOR, type Declaration, type Pair } from "./declaration.ts";
import type { Matching } from "./match.ts";
import { nameLikeness, overlap, tokensOf } from "./spelling.ts";

/** Fewer distinct pairs of tokens than this is boilerplate, which unrelated declarations share. */
const SUBSTANTIAL = 12;
const NEARLY_SAME = 0.8;
const SIMILAR = 0.5;
/** Every candidate is compared with every other, and a change this sweeping is a rewrite. */
const MAX_COMPARISONS = 40_000;

interface Candidate extends Pair {
  readonly score: number;
}

/** Pairs what left with what arrived, where each is the other's single best reading. */
export function findRenames({ pairs, removed, added }: Matching): Pair[] {
  const kind = ({ family, subject, owner = "" }: Declaration): string[] => [`${family} ${subject} ${owner}`];
  const isNamed = ({ name }: Declaration): boolean => name !== CONSTRUCTOR;
  const arrivals = groupBy(added.filter(isNamed), kind);
  const rewritten = groupBy(
    pairs.filter(({ before, after }) => before.text !== after.text),
    ({ after }) => kind(after),
  );
  return [...groupBy(removed.filter(isNamed), kind)].flatMap(([key, left]) => {
    const arrived = arrivals.get(key) ?? [];
    const comparisons = left.length * arrived.length;
    if (comparisons === 0 || comparisons > MAX_COMPARISONS) return [];
    return renamesAmong(left, arrived).map((rename) =>
      mayBeChain(rename, rewritten.get(key) ?? []) ? { ...rename, uncertain: true } : rename,
    );
  });
}

/** In `a` to `b` and `b` to `c`, `b` seems to stay, and `a` seems to become `c`. The bodies tell otherwise. */
function mayBeChain({ before, after }: Pair, rewritten: readonly Pair[]): boolean {
  const likeness = (a: Declaration, b: Declaration): number =>
    overlap(withShape(a).shape, withShape(b).shape);
  const own = likeness(before, after);
  return rewritten.some((kept) => likeness(before, kept.after) > own || likeness(kept.before, after) > own);
}

function renamesAmong(removed: readonly Declaration[], added: readonly Declaration[]): Pair[] {
  const arrived = added.map(withShape);
  const candidates = removed.map(withShape).flatMap((old) => arrived.flatMap((one) => weigh(old, one)));
  const involving = groupBy(candidates, ({ before, after }) => [before, after]);
  return candidates.flatMap((candidate) => {
    const { before, after, score, uncertain } = candidate;
    const rivals = [before, after]
      .flatMap((one) => involving.get(one) ?? [])
      .filter((one) => one !== candidate);
    if (rivals.some((rival) => rival.score >= score)) return [];
    return { before, after, uncertain: uncertain === true || rivals.some((rival) => !rival.uncertain) };
  });
}

interface Shaped {
  readonly declaration: Declaration;
  /** Its neighbouring tokens, two by two, with its own name blanked. */
  readonly shape: ReadonlySet<string>;
}

function withShape(declaration: Declaration): Shaped {
  const tokens = tokensOf(declaration.text).map((token) => (token === declaration.name ? "" : token));
  return { declaration, shape: new Set(tokens.map((token, index) => `${tokens[index - 1] ?? ""} ${token}`)) };
}

function weigh(
  { declaration: before, shape }: Shaped,
  { declaration: after, shape: newShape }: Shaped,
): Candidate[] {
  const likeness = overlap(shape, newShape);
  if (likeness < SIMILAR) return [];
  const isSameFile = before.fileId === after.fileId;
  const isInPlace = isSameFile && before.neighbours.some((name, side) => name === after.neighbours[side]);
  const names = nameLikeness(before.name, after.name);
  const isAlike = names >= SIMILAR;
  const score = 2 * likeness + names + Number(isInPlace) / 2;
  const reading = (uncertain: boolean): Candidate[] => [{ before, after, score, uncertain }];

  if (shape.size >= SUBSTANTIAL && before.subject !== "field") {
    if (likeness === 1) return reading(!isSameFile && names === 0);
    const takesTheSame = before.parameters?.length === after.parameters?.length;
    if (likeness >= NEARLY_SAME) return reading(!isInPlace || !takesTheSame);
    return (isInPlace && names > 0) || (isSameFile && isAlike) ? reading(true) : [];
  }
  if (likeness < 1) return isInPlace && isAlike && likeness >= NEARLY_SAME ? reading(true) : [];
  if (!isInPlace) return isSameFile && isAlike ? reading(true) : [];
  // A bare member of an enum has nothing but its name to be recognised by.
  if (shape.size === 1) return isAlike ? reading(names < 1) : [];
  return reading(!isAlike && !before.parameters?.length);
}
