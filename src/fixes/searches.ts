import { retiredName, type Fact } from "../change/facts/fact.ts";
import { tokenOf } from "./judge.ts";
import { segmentsOf } from "./names.ts";

/** A fact, with a name and an owner under which the docs may know its subject. */
export interface Search {
  readonly fact: Fact;
  readonly check:
    "renamed-name" | "removed-name" | "deprecated-name" | "changed-default" | "changed-signature";
  readonly name: string;
  readonly owner: string | undefined;
}

const CHECKS: Partial<Record<Fact["event"], Search["check"]>> = {
  renamed: "renamed-name",
  removed: "removed-name",
  deprecated: "deprecated-name",
  "default-changed": "changed-default",
  "signature-changed": "changed-signature",
};

export function wordsIn(text: string): string[] {
  return [...new Set(text.match(/\w+/g))];
}

/** Files each search under one word that every page it concerns must hold. */
export function searchesByWord(facts: readonly Fact[]): Map<string, Search[]> {
  const renames = facts.filter(({ event }) => event === "renamed");
  const searches = new Map<string, Search[]>();
  for (const search of facts.flatMap((fact) => searchesFor(fact, renames))) {
    const [word] = wordsIn(tokenOf(search.name, search.fact)).sort((a, b) => b.length - a.length);
    if (word !== undefined) searches.set(word, [...(searches.get(word) ?? []), search]);
  }
  return searches;
}

/** The same change may rename the thing or its owner, and a page may use either name. */
function searchesFor(fact: Fact, renames: readonly Fact[]): Search[] {
  const check = CHECKS[fact.event];
  if (check === undefined) return [];
  const { subject, name, owner } = fact;
  const own = renames.find(
    (other) => other.subject === subject && other.name === name && other.owner === owner,
  );
  const retired = retiredName(fact);
  const names = retired === undefined ? [name, ...(own?.before ? [own.before] : [])] : [retired];
  const oldOwner = segmentsOf(owner)
    .map((segment) => formerly(segment, fact, renames))
    .join(".");
  const owners = oldOwner === segmentsOf(owner).join(".") ? [owner] : [owner, oldOwner];
  return names.flatMap((known) => owners.map((holder) => ({ fact, check, name: known, owner: holder })));
}

function formerly(owner: string, { file }: Fact, renames: readonly Fact[]): string {
  const rename = renames.find(
    (other) =>
      other.name === owner && other.file === file && /^(?:function|method|type)$/.test(other.subject),
  );
  return rename?.before ?? owner;
}
