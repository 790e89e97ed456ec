import { posix } from "node:path";
import { hasWord } from "../../fixes/names.ts";
import type { RankedPage } from "../../ranking/rank.ts";
import { titleOf } from "../../site/markdown/headings.ts";
import type { Page, Site } from "../../site/site.ts";
import { CapReached } from "../budget.ts";
import type { Revision } from "../revision.ts";
import type { Run } from "../run.ts";
import type { Assignment } from "../write/assignment.ts";
import { triage } from "./triage.ts";

const INSTRUCTION =
  "Make the revision that the maintainer asked for, as far as it concerns this page, and change nothing else. If it cannot be done truthfully, or is done already, make no edit and say why.";
const NO_PAGE =
  "I found no page that the instruction concerns. Name the page, or comment on one of its lines.";

/** Asks the model only when the request leaves the page in doubt. */
export async function pagesToRevise(
  run: Run,
  { instruction, pages, at }: Revision,
  ranked: readonly RankedPage[],
): Promise<Assignment[]> {
  if (at) return [assignmentOf(at.path)];
  const edited = pages.filter((path) => run.site.pages.has(path));
  const named = otherPagesNamed(run.site, instruction, edited);
  if (edited.length === 1 && named.length === 0) return edited.map(assignmentOf);

  const candidates = [
    ...edited.map((path) => ({ path, score: 1, evidence: ["the docs pull request edits it"] })),
    ...named.map((path) => ({ path, score: 1, evidence: ["the revision may name it"] })),
    ...ranked.filter(({ path }) => !edited.includes(path) && !named.includes(path)),
  ];
  const chosen = await triage(run, candidates);
  if (chosen instanceof CapReached) throw chosen;
  if (chosen.length === 0) run.caller.notices.add(NO_PAGE);
  return chosen.map((page) => ({ ...page, instruction: `${INSTRUCTION}\n${page.instruction}` }));
}

function assignmentOf(path: string): Assignment {
  return { path, changes: [], instruction: INSTRUCTION };
}

/** By the end of a path, as in "guide/install.md", or in words, as in "the install page". */
function otherPagesNamed(site: Site, instruction: string, edited: readonly string[]): string[] {
  const text = instruction.toLowerCase();
  const endsWith = (path: string, file: string): boolean => `/${path.toLowerCase()}`.endsWith(`/${file}`);
  const files = text
    .split(/[^\p{L}\p{N}_./-]+/u)
    .flatMap((word) => /^(?:\.*\/)*([^/].*\.md)\.*$/.exec(word)?.[1] ?? [])
    .filter((file) => !edited.some((path) => endsWith(path, file)));
  const words = text.replace(/["'`*“”]/g, "");
  const isNamedInWords = (page: Page): boolean =>
    words.includes(" page") && namesOf(page).some((name) => hasWord(words, `${name} page`));
  return [...site.pages.values()]
    .filter((page) => files.some((file) => endsWith(page.path, file)) || isNamedInWords(page))
    .map(({ path }) => path)
    .filter((path) => !edited.includes(path));
}

function namesOf({ path, text }: Page): string[] {
  const names = [posix.basename(path, ".md").replace(/[-_]/g, " "), titleOf(text)];
  return names.flatMap((name) => (name ? name.toLowerCase() : []));
}
