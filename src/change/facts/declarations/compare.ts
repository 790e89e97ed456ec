import { groupBy } from "../../../group.ts";
import { retiredName, type Fact } from "../fact.ts";
import { calledName, changesWithin, factAt, signatureOf } from "./changes.ts";
import type { Declaration, Pair } from "./declaration.ts";
import { matchLevels } from "./levels.ts";
import { identityOf } from "./match.ts";

/** The declarations that go by a name after the change, public or not. */
type Namesakes = (name: string) => readonly Declaration[];

/** Compares the declarations of all the changed files at once, so that a move is no change. */
export function compareDeclarations(before: readonly Declaration[], after: readonly Declaration[]): Fact[] {
  const byName = groupBy(after, ({ name }) => [name]);
  const namesakes: Namesakes = (name) => byName.get(name) ?? [];
  const oldNames = new Set(before.map(({ name }) => name));
  // An old name kept as an alias of a new one is what a careful rename leaves behind.
  const isLeftBehind = ({ name, value = "" }: Declaration): boolean =>
    oldNames.has(name) && byName.has(value) && !oldNames.has(value);

  const { pairs, removed, added } = matchLevels(
    before.filter(({ isPublic }) => isPublic),
    after.filter((one) => one.isPublic && !isLeftBehind(one)),
  );
  return [
    ...pairs.flatMap((pair) => renameOf(pair, namesakes)),
    ...removed.filter((old) => !isForwarded(old, namesakes)).map((old) => removalOf(old, namesakes)),
    ...pairs.flatMap((pair) =>
      changesWithin(pair).map((fact) => withSurvival(fact, namesakes(pair.after.name))),
    ),
    ...added.map((one) =>
      factAt(one, "added", { breaking: false, after: one.parameters && signatureOf(one) }),
    ),
  ];
}

function renameOf({ before, after, uncertain = false }: Pair, namesakes: Namesakes): Fact[] {
  if (before.name === after.name) return [];
  const survives = namesakes(before.name).length > 0;
  const breaking = !isForwarded(before, namesakes);
  return [factAt(after, "renamed", { before: before.name, breaking, survives, uncertain })];
}

function removalOf(old: Declaration, namesakes: Namesakes): Fact {
  const isOverload = old.parameters && namesakes(old.name).some((one) => identityOf(one) === identityOf(old));
  return factAt(old, "removed", {
    side: "before",
    before: isOverload ? signatureOf(old) : undefined,
    survives: calledName(old) !== old.name || namesakes(old.name).length > 0,
  });
}

/** Whether an alias or a re-export has taken its place. */
function isForwarded(old: Declaration, namesakes: Namesakes): boolean {
  return namesakes(old.name).some(
    (one) =>
      one.fileId === old.fileId &&
      one.owner === old.owner &&
      one.value !== old.value &&
      /^[a-z_$][\w$.]*$/i.test(one.value ?? ""),
  );
}

/** A parameter lives on where an overload, or any function of the same name, still takes it. */
function withSurvival(fact: Fact, namesakes: readonly Declaration[]): Fact {
  const retired = retiredName(fact);
  if (retired === undefined) return fact;
  const survives = namesakes.some(({ parameters }) => parameters?.some(({ name }) => name === retired));
  return { ...fact, survives };
}
