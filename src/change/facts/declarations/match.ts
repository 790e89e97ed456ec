import { groupBy } from "../../../group.ts";
import { qualified, type Declaration, type Pair } from "./declaration.ts";
import { overlap, tokensOf } from "./spelling.ts";

export interface Matching {
  readonly pairs: readonly Pair[];
  readonly removed: readonly Declaration[];
  readonly added: readonly Declaration[];
}

type Key = (declaration: Declaration) => string;

export const identityOf: Key = ({ family, owner, name }) => `${family} ${qualified(owner, name)}`;
const inFile: Key = (one) => `${one.fileId} ${identityOf(one)}`;
const withParameters =
  (key: Key, part: "text" | "type"): Key =>
  (one) =>
    `${key(one)}(${(one.parameters ?? []).map((each) => tokensOf(each[part] ?? each.name).join(" ")).join()})`;

/** The surest first, so that an overload, or a namesake in another file, takes its own counterpart. */
const EXACT_KEYS: readonly Key[] = [
  (one) =>
    `${inFile(one)} ${one.type ?? ""} ${one.value ?? ""} ${one.parameters?.map(({ text }) => text).join() ?? ""}`,
  withParameters(inFile, "text"),
  withParameters(inFile, "type"),
  withParameters(identityOf, "text"),
];

/** Pairs the declarations that kept their name, wherever they went. */
export function matchByName(before: readonly Declaration[], after: readonly Declaration[]): Matching {
  let matching: Matching = { pairs: [], removed: before, added: after };
  for (const key of EXACT_KEYS) matching = matchBy(matching, key, inOrder);
  for (const key of [inFile, identityOf]) matching = matchBy(matching, key, byLikeness);
  return matching;
}

export function withPairs({ pairs, removed, added }: Matching, more: readonly Pair[]): Matching {
  const taken = new Set(more.flatMap(({ before, after }) => [before, after]));
  const isLeft = (one: Declaration): boolean => !taken.has(one);
  return { pairs: [...pairs, ...more], removed: removed.filter(isLeft), added: added.filter(isLeft) };
}

function matchBy(
  matching: Matching,
  key: Key,
  pair: (removed: readonly Declaration[], added: readonly Declaration[]) => Pair[],
): Matching {
  const candidates = groupBy(matching.added, (one) => [key(one)]);
  const groups = [...groupBy(matching.removed, (one) => [key(one)])];
  return withPairs(
    matching,
    groups.flatMap(([name, removed]) => pair(removed, candidates.get(name) ?? [])),
  );
}

function inOrder(removed: readonly Declaration[], added: readonly Declaration[]): Pair[] {
  return removed.flatMap((before, index) => {
    const after = added[index];
    return after ? { before, after } : [];
  });
}

/** When several overloads change at once, each goes with the one that kept most of its parameters. */
function byLikeness(removed: readonly Declaration[], added: readonly Declaration[]): Pair[] {
  const words = ({ parameters = [] }: Declaration): Set<string> =>
    new Set(parameters.flatMap(({ text }) => tokensOf(text)));
  const ranked = removed
    .flatMap((before) =>
      added.map((after) => ({ before, after, score: overlap(words(before), words(after)) })),
    )
    .sort((a, b) => b.score - a.score);
  const taken = new Set<Declaration>();
  return ranked.flatMap(({ before, after }) => {
    if (taken.has(before) || taken.has(after)) return [];
    taken.add(before).add(after);
    return { before, after, uncertain: ranked.length > 1 || before.fileId !== after.fileId };
  });
}
