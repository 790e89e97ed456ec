import type { Change } from "../change/change.ts";
import { roleOf } from "../change/role.ts";
import { groupBy } from "../group.ts";
import type { Lesson } from "./lesson.ts";
import { isSource } from "./queries.ts";
import { LESSON_LIMIT, LESSON_WEIGHTS } from "./weights.ts";

/** What the lessons of earlier pull requests do to one page's rank. */
export interface Learning {
  readonly marks: number;
  /** One sentence for each lesson that counted. */
  readonly learned: readonly string[];
}

interface Bearing {
  readonly lesson: Lesson;
  /** A file that both changes touched. */
  readonly file: string;
  readonly marks: number;
}

/** Only the strongest count, so that all that moved a page can be shown beside it. */
const LESSONS_A_PAGE = 3;
/** A file that every pull request touches has lessons on all sorts of pages, and so points to none. */
const LEAST_SHARE_OF_PULLS = 0.25;
/** Files that change with any release or dependency, whatever its subject. */
const HOUSEKEEPING = [
  /(^|\/)(change-?log|changes|history|news|release[-_]?notes|authors)(\.(md|rst|txt|adoc)|\.d\/.*)?$/i,
  /(^|\/)(package\.json|(pyproject|cargo)\.toml|go\.mod|pom\.xml|setup\.(py|cfg)|requirements[^/]*\.txt)$/i,
  /(^|\/)(_*version_*(\.\w+)?|build\.gradle(\.kts)?|gradle\.properties|[^/]+\.csproj)$/i,
];

const SAYINGS: Readonly<Record<Lesson["kind"], string>> = {
  wrong: "a maintainer said it was the wrong page",
  missed: "a maintainer said it was missed",
  kept: "its edit was merged",
  added: "a person added it to the merged docs",
  dropped: "its edit was dropped from the merged docs",
};

/** By page. A page is absent unless a lesson about it shares a source file with the change. */
export function learn(change: Change, lessons: readonly Lesson[]): Map<string, Learning> {
  const files = change.files.filter((file) => isSource(file) && !isHousekeeping(file.path));
  const paths = new Set(files.flatMap(({ path, previousPath }) => [path, previousPath]));
  const byFile = groupBy(lessons, (lesson) => lesson.files.filter((file) => paths.has(file)));
  const ties = [...byFile].flatMap(([file, all]) => pointedTo(all).map((lesson) => ({ lesson, file })));

  const bearings = [...groupBy(ties, ({ lesson }) => [lesson])].flatMap(([lesson, shared]) => {
    const theirs = lesson.files.filter((file) => paths.has(file) || isOwnSource(file));
    const overlap = Math.min(shared.length / Math.sqrt(files.length * theirs.length), 1);
    return shared.slice(0, 1).map((tie) => ({ ...tie, marks: LESSON_WEIGHTS[lesson.kind] * overlap }));
  });
  const byPage = groupBy(bearings, ({ lesson }) => [lesson.page]);
  return new Map([...byPage].map(([page, all]) => [page, learningOf(all)]));
}

/** Of the lessons that share one file, those on a page that the file's pull requests keep coming back to. */
function pointedTo(lessons: readonly Lesson[]): Lesson[] {
  const pullsIn = (some: readonly Lesson[]): number => new Set(some.map(({ pull }) => pull)).size;
  const least = pullsIn(lessons) * LEAST_SHARE_OF_PULLS;
  return [...groupBy(lessons, ({ page }) => [page]).values()].filter((some) => pullsIn(some) >= least).flat();
}

function learningOf(bearings: readonly Bearing[]): Learning {
  const strongest = bearings
    .toSorted((a, b) => Math.abs(b.marks) - Math.abs(a.marks) || b.lesson.pull - a.lesson.pull)
    .slice(0, LESSONS_A_PAGE);
  const total = strongest.reduce((sum, { marks }) => sum + marks, 0);
  return {
    marks: Math.max(-LESSON_LIMIT, Math.min(total, LESSON_LIMIT)),
    learned: strongest.map(
      ({ lesson, file }) =>
        `${SAYINGS[lesson.kind]} for pull request ${lesson.pull}, which also changed ${file}`,
    ),
  };
}

function isOwnSource(path: string): boolean {
  return roleOf(path) === "source" && !isHousekeeping(path);
}

function isHousekeeping(path: string): boolean {
  return roleOf(path) === "lock" || HOUSEKEEPING.some((pattern) => pattern.test(path));
}
