import { folderSnapshot } from "../git/folder.ts";
import { backtest, type BacktestCase } from "../jobs/backtest/backtest.ts";
import { localSettings } from "../jobs/local/open.ts";
import { count } from "../jobs/report/markdown.ts";
import { EXIT, printJson, printSection, progress, warn, type Exit } from "./terminal.ts";

interface BacktestOptions {
  readonly source: string;
  readonly head: string;
  readonly limit: number;
  readonly config?: string;
  readonly json?: boolean;
}

export async function backtestCommand({ source, head, limit, config, json }: BacktestOptions): Promise<Exit> {
  const { settings, warnings } = await localSettings(folderSnapshot(source), config);
  warn(warnings);
  const { scores, cases } = await backtest({
    source,
    revision: head,
    limit,
    settings,
    onProgress(done) {
      progress(`Replayed ${done} of at most ${limit} commits…`);
    },
  });
  if (json) {
    printJson({ scores, cases });
    return EXIT.fine;
  }

  const share = (value: number): string => `${Math.round(value * 100)}%`.padStart(4);
  printSection("Where each edited page ranked", cases.map(caseRow));
  printSection(`Over ${count(scores.cases, "commit")}`, [
    `${share(scores.top1)}  of the first pages were ones that the authors edited`,
    `${share(scores.recallAt5)}  of their pages were in the first 5`,
    `${share(scores.recallAt10)}  were in the first 10`,
    `${share(scores.recallAt30)}  were in the first 30, which triage sees`,
  ]);
  return EXIT.fine;
}

function caseRow({ commit, title, edited, places }: BacktestCase): string {
  const pages = edited.map((path, index) => `${String(places[index] ?? "-").padStart(3)}  ${path}`);
  return [`${commit.slice(0, 9)} ${title}`, ...pages].join("\n");
}
