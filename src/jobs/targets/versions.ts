import { carryStar, matchesBranch } from "../../settings/patterns.ts";
import { nearest } from "../../text/nearest.ts";
import { code } from "../report/markdown.ts";
import { MAX_SUGGESTIONS, type Catalogue, type Resolved } from "./catalogue.ts";

/**
 * Undefined when the name is no Mike version or alias. Only the settings can say which branch a version is
 * built from: a likeness of names is a suggestion, since a wrong guess would edit another product's docs.
 */
export async function resolveVersion(name: string, catalogue: Catalogue): Promise<Resolved | undefined> {
  const direct = await mappedBranches([name], catalogue);
  if (direct.length > 0) return onlyOne(name, direct);

  const versions = await versionsCalled(name, catalogue);
  const mapped = await mappedBranches(versions, catalogue);
  if (mapped.length > 0) return onlyOne(name, mapped);

  const [version] = versions;
  if (version === undefined) return undefined;
  const what = isSameName(version, name) ? "a Mike version" : `Mike's alias for version ${code(version)}`;
  return {
    kind: "missing",
    branch: name,
    nearest: likelyBranches(version, await catalogue.names()),
    note: `${code(name)} is ${what}, not a branch.`,
  };
}

async function versionsCalled(name: string, catalogue: Catalogue): Promise<string[]> {
  return (await catalogue.versions())
    .filter(({ version, aliases }) => [version, ...aliases].some((each) => isSameName(each, name)))
    .map(({ version }) => version);
}

/** The existing branches that `branches.versions` leads to. */
async function mappedBranches(versions: readonly string[], catalogue: Catalogue): Promise<Resolved[]> {
  const branches = Object.entries(catalogue.settings.branches.versions).flatMap(([glob, template]) =>
    versions
      .filter((version) => matchesBranch(glob, version))
      .map((version) => carryStar(glob, version, template)),
  );
  const found = await Promise.all([...new Set(branches)].map((branch) => catalogue.find(branch)));
  return found.filter((target) => target !== undefined);
}

function onlyOne(name: string, found: readonly Resolved[]): Resolved | undefined {
  if (found.length === 1) return found[0];
  const note = `\`branches.versions\` leads from ${code(name)} to more than one branch.`;
  return {
    kind: "missing",
    branch: name,
    nearest: found.slice(0, MAX_SUGGESTIONS).map(({ branch }) => branch),
    note,
  };
}

/** The branches that hold the version's number: first those that share its words, then the plainest. */
function likelyBranches(version: string, branches: readonly string[]): string[] {
  const [number] = numbersIn(version).sort((a, b) => b.length - a.length);
  const words = wordsIn(version);
  const shared = (branch: string): number => wordsIn(branch).filter((word) => words.includes(word)).length;
  const holders = branches
    .filter((branch) => number !== undefined && numbersIn(branch).includes(number))
    .sort((a, b) => shared(b) - shared(a) || a.length - b.length);
  return holders.length > 0 ? holders.slice(0, MAX_SUGGESTIONS) : nearest(version, branches, MAX_SUGGESTIONS);
}

function numbersIn(name: string): string[] {
  return name.match(/\d+(?:\.\d+)*/g) ?? [];
}

/** A lone letter, such as the `v` before a number, says nothing. */
function wordsIn(name: string): string[] {
  return [...new Set(name.toLowerCase().match(/\p{L}{2,}/gu))];
}

function isSameName(a: string, b: string): boolean {
  return a.toLowerCase() === b.toLowerCase();
}
