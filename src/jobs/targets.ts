import { Failure } from "../failure.ts";
import { repoKey, type Repository } from "../github/github.ts";
import { LIMITS } from "../limits.ts";
import { carryStar, isGlob, matchesBranch } from "../settings/patterns.ts";
import type { Settings } from "../settings/schema.ts";
import { code } from "./report/markdown.ts";
import { Catalogue, type Resolved } from "./targets/catalogue.ts";
import { resolveVersion } from "./targets/versions.ts";

export type { Resolved };

export interface TargetContext {
  readonly source: Repository;
  readonly docs: Repository;
  readonly settings: Settings;
  /** The source PR's base branch. Only `auto` asks for it. */
  readonly baseBranch: () => Promise<string>;
}

/** The docs branches that names stand for. Each is, in order: a group, a branch, `auto`, or a Mike version. */
export async function resolveTargets(names: readonly string[], context: TargetContext): Promise<Resolved[]> {
  const catalogue = new Catalogue(context.docs, context.settings);
  const resolved = await resolveEach(names, catalogue, (name) => resolveAuto(name, catalogue, context));
  const targets = [...new Map(resolved.map((target) => [target.branch, target])).values()];
  if (targets.length > LIMITS.branchesPerComment) {
    throw new Failure(
      `That comes to ${targets.length} branches, and the limit is ${LIMITS.branchesPerComment} at a time. Ask for fewer, or narrow \`branches.groups\`.`,
    );
  }
  return targets;
}

/** Where the docs for a pull request into `base` go, as names for `resolveTargets`. */
export function branchesForBase(
  base: string,
  settings: Settings,
  source: Repository,
  docs: Repository,
): string[] {
  const { by_base } = settings.branches;
  if (by_base.length > 0) {
    const [glob, names] = by_base.find(([key]) => matchesBranch(key, base)) ?? ["", []];
    return names.map((name) => carryStar(glob, base, name));
  }
  if (repoKey(source) === repoKey(docs)) return [base];
  return base === source.defaultBranch ? [docs.defaultBranch] : [];
}

async function resolveEach(
  names: readonly string[],
  catalogue: Catalogue,
  auto?: (name: string) => Promise<Resolved[]>,
): Promise<Resolved[]> {
  const resolve = async (name: string): Promise<Resolved[]> => {
    const { groups } = catalogue.settings.branches;
    const members = Object.entries(groups).find(([group]) => group.toLowerCase() === name.toLowerCase())?.[1];
    if (members) return resolveGroup(name, members, catalogue);
    const head = await catalogue.docs.branches.head(name);
    if (head !== undefined) return [{ kind: "found", branch: name, head }];
    if (auto && name.toLowerCase() === "auto") return auto(name);
    return [(await resolveVersion(name, catalogue)) ?? (await catalogue.missing(name))];
  };
  return (await Promise.all([...new Set(names)].map(resolve))).flat();
}

async function resolveGroup(
  name: string,
  members: readonly string[],
  catalogue: Catalogue,
): Promise<Resolved[]> {
  const real = await catalogue.names();
  const branches = members.flatMap((member) =>
    isGlob(member) ? real.filter((branch) => matchesBranch(member, branch)) : member,
  );
  const listedBy = `The group ${code(name)} lists it, in \`branches.groups\`.`;
  const targets = await Promise.all(
    [...new Set(branches)].map(
      async (branch) => (await catalogue.find(branch)) ?? catalogue.missing(branch, listedBy),
    ),
  );
  if (targets.some(({ kind }) => kind === "found")) return targets;
  const note = `The group ${code(name)} in \`branches.groups\` matches no branch.`;
  return [{ kind: "missing", branch: name, nearest: [], note }];
}

async function resolveAuto(name: string, catalogue: Catalogue, context: TargetContext): Promise<Resolved[]> {
  const base = await context.baseBranch();
  const names = branchesForBase(base, context.settings, context.source, context.docs);
  if (names.length > 0) return resolveEach(names, catalogue);
  const note = `\`branches.by_base\` names no docs branch for the base branch ${code(base)}.`;
  return [{ kind: "missing", branch: name, nearest: [], note }];
}
