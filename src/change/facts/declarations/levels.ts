import { posix } from "node:path";
import { qualified, type Declaration, type Pair } from "./declaration.ts";
import { identityOf, matchByName, withPairs, type Matching } from "./match.ts";
import { findRenames } from "./renames.ts";

/** Works from the outside in, since a type's fate decides whether its members are worth a word. */
export function matchLevels(
  before: readonly Declaration[],
  after: readonly Declaration[],
  depth = 0,
): Matching {
  if (before.length + after.length === 0) return { pairs: [], removed: [], added: [] };
  const isAtLevel = ({ owner }: Declaration): boolean => (owner?.split(".").length ?? 0) === depth;
  const byName = withoutRepeats(matchByName(before.filter(isAtLevel), after.filter(isAtLevel)));
  const renames = findRenames(byName);
  const level = withPairs(byName, renames);

  const below = (side: readonly Declaration[], gone: readonly Declaration[]): Declaration[] => {
    const owners = new Set(gone.map((one) => `${scopeOf(one)} ${pathOf(one)}`));
    const ownerAtLevel = ({ owner = "" }: Declaration): string => owner.split(".", depth + 1).join(".");
    return side.filter((one) => !isAtLevel(one) && !owners.has(`${scopeOf(one)} ${ownerAtLevel(one)}`));
  };
  const follow = following(renames.filter(({ after }) => after.subject === "type"));
  const inner = matchLevels(below(before, level.removed).map(follow), below(after, level.added), depth + 1);
  return {
    pairs: [...level.pairs.map((pair) => ({ ...pair, before: follow(pair.before) })), ...inner.pairs],
    removed: [...level.removed, ...inner.removed],
    added: [...level.added, ...inner.added],
  };
}

function pathOf({ owner, name }: Declaration): string {
  return qualified(owner, name);
}

/** Go and Rust may declare a type's methods in another file of its folder. */
function scopeOf({ family, fileId }: Declaration): string {
  return family === "go" || family === "rust" ? posix.dirname(fileId) : fileId;
}

/** A name may be declared twice, under a condition or as parts of a C# type. Only an overload is news. */
function withoutRepeats({ pairs, removed, added }: Matching): Matching {
  const keyOf = (one: Declaration): string =>
    `${one.family === "csharp" ? "" : one.fileId} ${identityOf(one)}`;
  const lasting = new Set(pairs.flatMap(({ before, after }) => [keyOf(before), keyOf(after)]));
  const isNews = (one: Declaration): boolean =>
    !lasting.has(keyOf(one)) || (one.parameters !== undefined && /^(csharp|java|script)$/.test(one.family));
  return { pairs, removed: removed.filter(isNews), added: added.filter(isNews) };
}

/** Rewrites a declaration as if the types had always had their new names, so that only real changes remain. */
function following(renames: readonly Pair[]): (declaration: Declaration) => Declaration {
  if (renames.length === 0) return (declaration) => declaration;
  const newNames = new Map(renames.map(({ before, after }) => [before.name, after.name]));
  const scopes = new Set(renames.map(({ before }) => scopeOf(before)));
  const rename = (text: string | undefined): string | undefined =>
    text?.replace(/[\p{L}\w$]+/gu, (word) => newNames.get(word) ?? word);
  return (one) => ({
    ...one,
    owner: scopes.has(scopeOf(one)) ? rename(one.owner) : one.owner,
    type: rename(one.type),
    parameters: one.parameters?.map((each) => ({ ...each, type: rename(each.type) })),
  });
}
