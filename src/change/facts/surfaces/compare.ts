import { groupBy } from "../../../group.ts";
import type { ChangedFile } from "../../change.ts";
import type { Fact } from "../fact.ts";
import { findRenames } from "./renames.ts";
import type { Surface } from "./surface.ts";

/** Every declaration or use of one name under one owner. */
type Group = readonly Surface[];

/** These go on meaning what they meant, whether or not one file reads them. */
const OF_THE_SYSTEM = /^(HOME|PATH|PWD|USER|SHELL|TERM|LANG|TZ|TMPDIR|TEMP|USERPROFILE|CI)$/;

/** What became of the surfaces of all changed files, taken together so that a move is no change. */
export function compareSurfaces(
  before: readonly Surface[],
  after: readonly Surface[],
  files: readonly ChangedFile[],
): Fact[] {
  const { kept, lost, gained } = match(before, after);
  const renames = files.flatMap((file) => findRenames(lost, gained, file));
  const renamed = new Set(renames.flatMap(({ old, current }) => [old, current]));
  const working = new Set(
    after.flatMap(({ subject, name, aliases = [] }) =>
      [name, ...aliases].map((each) => `${subject} ${each}`),
    ),
  );
  const fate = ({ subject, name }: Surface): Pick<Fact, "breaking" | "survives"> =>
    working.has(`${subject} ${name}`) ||
    (subject === "env" && (OF_THE_SYSTEM.test(name) || isStillQuoted(name, files)))
      ? { breaking: false, survives: true }
      : { breaking: true };

  return [
    ...renames.flatMap(({ old, current, isCertain }): Fact[] => [
      {
        ...about(current),
        event: "renamed",
        before: old.name,
        ...fate(old),
        ...(!isCertain && { uncertain: true }),
      },
      ...(isCertain ? changesTo([old], [current]) : []),
    ]),
    ...lost
      .filter((old) => !renamed.has(old))
      .map((old): Fact => ({ ...about(old), event: "removed", side: "before", ...fate(old) })),
    ...kept.flatMap(([old, current]) => changesTo(old, current)),
    ...gained
      .filter((current) => !renamed.has(current))
      .map((current): Fact => ({
        ...about(current),
        event: "added",
        ...(current.defaultValue && { after: current.defaultValue }),
      })),
  ];
}

function match(
  before: readonly Surface[],
  after: readonly Surface[],
): { kept: [Group, Group][]; lost: Surface[]; gained: Surface[] } {
  const olds = groupBy(before, (surface) => [identityOf(surface)]);
  const currents = groupBy(after, (surface) => [identityOf(surface)]);
  const unmatched = [...currents]
    .filter(([identity]) => !olds.has(identity))
    .flatMap(([, [first]]) => first ?? []);
  const arrivals = groupBy(unmatched, (surface) => [nameKey(surface)]);
  const kept: [Group, Group][] = [];
  const lost: Surface[] = [];
  const moved = new Set<string>();
  for (const [identity, old] of olds) {
    const [first] = old;
    if (!first) continue;
    // The same name under a new owner has moved, or its owner was renamed.
    const current = currents.get(identity) ?? arrivals.get(nameKey(first));
    if (current) kept.push([old, current]);
    else lost.push(first);
    if (current && !currents.has(identity)) moved.add(nameKey(first));
  }
  return { kept, lost, gained: unmatched.filter((surface) => !moved.has(nameKey(surface))) };
}

function nameKey({ subject, name }: Surface): string {
  return `${subject} ${name}`;
}

function identityOf(surface: Surface): string {
  return `${nameKey(surface)} ${surface.owner ?? ""}`;
}

function changesTo(old: Group, current: Group): Fact[] {
  const facts = defaultChange(old, current);
  const deprecated = current.find((surface) => surface.deprecated !== undefined);
  if (deprecated && old.every((surface) => surface.deprecated === undefined)) {
    const after = replacementIn(deprecated);
    facts.push({ ...about(deprecated), event: "deprecated", ...(after && { after }) });
  }
  const required = current.find((surface) => surface.required);
  if (required && !old.some((surface) => surface.required)) {
    facts.push({ ...about(required), event: "now-required", breaking: true });
  }
  return facts;
}

/** Certain only when each side agrees on one value, and not an empty one: docs are rewritten on the strength of this. */
function defaultChange(old: Group, current: Group): Fact[] {
  const [were, are] = [defaultsOf(old), defaultsOf(current)];
  const before = were.find((value) => !are.includes(value));
  const changed = current.find(
    ({ defaultValue }) => defaultValue !== undefined && !were.includes(defaultValue),
  );
  if (before === undefined || !changed) return [];
  const isCertain = [were, are].every((values) => values.length === 1 && values[0] !== "");
  return [
    {
      ...about(changed),
      event: "default-changed",
      before,
      after: changed.defaultValue,
      ...(!isCertain && { uncertain: true }),
    },
  ];
}

function defaultsOf(group: Group): string[] {
  return [...new Set(group.flatMap(({ defaultValue }) => defaultValue ?? []))];
}

function replacementIn({ deprecated = "" }: Surface): string | undefined {
  return /\b(?:use|favou?r of|replaced by)\s+(?:the\s+)?(?:[`']([\w.-]+)[`']|(--\w[\w-]*)|([\w.-]+) instead)/i
    .exec(deprecated)
    ?.slice(1)
    .find(Boolean);
}

/** A variable may be read in ways that no rule here knows. */
function isStillQuoted(name: string, files: readonly ChangedFile[]): boolean {
  return files.some(({ after = "" }) => after.includes(`"${name}"`) || after.includes(`'${name}'`));
}

function about({ subject, name, owner, file, line }: Surface): Omit<Fact, "event"> {
  return { subject, name, ...(owner && { owner }), breaking: false, file, side: "after", line };
}
