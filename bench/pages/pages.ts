import { replay, type Replay } from "../../src/jobs/backtest/replay.ts";
import { mean, placesOf, scoresOf, type Places, type Scores } from "../../src/jobs/backtest/scores.ts";
import { PageIndex } from "../../src/ranking/page-index.ts";
import { compare } from "../../src/ranking/signals.ts";
import { GENERATED_SHARE, SIGNALS, STALE_WEIGHT } from "../../src/ranking/weights.ts";
import { findClone, loadCase, readCases, type Case } from "./cases.ts";
import { fitWeights, weighted, type Example } from "./fit.ts";

interface PagesOptions {
  readonly repos: string;
  readonly cases: string;
  readonly json?: boolean;
}

/** The parts of a page's score that no fit changes. */
interface Unfitted {
  readonly path: string;
  readonly lead: number;
  readonly share: number;
}

interface Measured extends Replay {
  readonly repo: string;
  readonly pages: readonly (Example[number] & Unfitted)[];
}

const ALL = "all";

export async function benchPages(options: PagesOptions): Promise<void> {
  const cases = readCases(options.cases);
  const index = new PageIndex();
  const measured: Measured[] = [];
  for (const entry of cases) {
    measured.push(await measure(findClone(options.repos, entry.repo), entry, index));
    if (process.stderr.isTTY) process.stderr.write(`${measured.length} of ${cases.length}\r`);
  }

  const documented = measured.filter(({ edited }) => edited.length > 0);
  const weights = fit(documented);
  const report = {
    shipped: byRepository(documented, rankingScores),
    heldOut: byRepository(heldOut(documented), rankingScores),
    docsNeeded: byRepository(measured, needScores),
    fittedWeights: Object.fromEntries(SIGNALS.map((signal, at) => [signal, weights[at] ?? 0])),
  };
  if (options.json) console.log(JSON.stringify(report, rounded, 2));
  else printTables(report);
}

async function measure(clone: string, entry: Case, index: PageIndex): Promise<Measured> {
  const { site, change } = await loadCase(clone, entry);
  const { candidates, signals, stale } = compare(site, change, "", index);
  const pages = candidates.map(({ page: { path, locked } }, at) => ({
    path,
    lead: stale.has(path) ? STALE_WEIGHT : 0,
    share: locked ? GENERATED_SHARE : 1,
    edited: entry.pages.includes(path),
    signals: SIGNALS.map((signal) => signals[signal][at] ?? 0),
  }));
  return { repo: entry.repo, pages, ...replay(site, change, entry.pages) };
}

function fit(cases: readonly Measured[]): number[] {
  return fitWeights(
    cases.map(({ pages }) => pages),
    SIGNALS.length,
  );
}

/** Ranks each repository's cases with weights that were fitted without that repository. */
function heldOut(cases: readonly Measured[]): Measured[] {
  return repositoriesOf(cases).flatMap((repo) => {
    const weights = fit(cases.filter((one) => one.repo !== repo));
    return cases
      .filter((one) => one.repo === repo)
      .map((one) => ({ ...one, places: placesUnder(weights, one) }));
  });
}

function placesUnder(weights: readonly number[], { pages, edited }: Measured): Places {
  const ranking = pages
    .map(({ path, signals, lead, share }) => ({ path, score: share * (lead + weighted(signals, weights)) }))
    .sort((a, b) => b.score - a.score)
    .map(({ path }) => path);
  return placesOf(edited, ranking);
}

function rankingScores(cases: readonly Measured[]): Scores {
  return scoresOf(cases.map(({ places }) => places));
}

function needScores(cases: readonly Measured[]): Record<string, number> {
  const quiet = cases.filter(({ edited }) => edited.length === 0);
  const others = cases.filter(({ edited }) => edited.length > 0);
  return {
    quiet: quiet.length,
    falseOnQuiet: mean(quiet.map(({ docsNeeded }) => Number(!docsNeeded))),
    others: others.length,
    trueOnOthers: mean(others.map(({ docsNeeded }) => Number(docsNeeded))),
  };
}

function repositoriesOf(cases: readonly Measured[]): string[] {
  return [...new Set(cases.map(({ repo }) => repo))];
}

function byRepository<Row>(
  cases: readonly Measured[],
  score: (cases: readonly Measured[]) => Row,
): Record<string, Row> {
  const rowOf = (name: string): Row => score(cases.filter(({ repo }) => name === ALL || repo === name));
  return Object.fromEntries([...repositoriesOf(cases), ALL].map((name) => [name, rowOf(name)]));
}

function rounded(_key: string, value: unknown): unknown {
  return typeof value === "number" ? Number(value.toFixed(3)) : value;
}

function printTables(report: Readonly<Record<string, object>>): void {
  for (const [name, table] of Object.entries(report)) {
    console.log(name);
    console.table(JSON.parse(JSON.stringify(table, rounded)));
  }
}
