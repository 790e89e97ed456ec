import { fileURLToPath } from "node:url";
import { Command, Option } from "commander";
import { Failure } from "../src/failure.ts";
import { benchCost } from "./cost/cost.ts";
import { benchFaults, STORES } from "./faults/faults.ts";
import { benchLimits } from "./limits/limits.ts";
import { benchLoad, LOAD_PARTS } from "./load/load.ts";
import { benchPages } from "./pages/pages.ts";
import { benchQuality } from "./quality/quality.ts";
import { benchSites } from "./sites/sites.ts";
import { benchSpeed } from "./speed/speed.ts";

const REPOS = ["--repos <dir>", "a folder of clones: owner+name/repo, owner+name or name"] as const;

const CASES = [
  "--cases <file>",
  "the commits to replay",
  fileURLToPath(new URL("pages.jsonl", import.meta.url)),
] as const;

const program = new Command("bench").description("Measures docNerd on public repositories.");

program
  .command("pages")
  .description("how often the ranking finds the pages that a commit's authors edited")
  .requiredOption(...REPOS)
  .option(...CASES)
  .option("--json", "print JSON")
  .action(benchPages);

program
  .command("sites")
  .description("how far dead links and heading ids agree with MkDocs' own; needs Debian's `mkdocs`")
  .requiredOption(...REPOS)
  .option("--json", "print JSON")
  .action(benchSites);

program
  .command("speed")
  .description("time and memory on a site of 1,273 files; needs `npm run build`")
  .requiredOption(...REPOS)
  .option("--json", "print JSON")
  .action(benchSpeed);

program
  .command("limits")
  .description("how parsing time grows below the limits, and how soon input past them is refused")
  .action(benchLimits);

program
  .command("quality")
  .description("docNerd's edits beside the authors' own; calls the configured model")
  .argument("<commits...>", "the cases to run, by the start of their commit ids")
  .requiredOption(...REPOS)
  .option(...CASES)
  .option("--out <file>", "the page to write", "quality.html")
  .option("--parallel <n>", "cases to run at once", "4")
  .option("--json", "also print each case as a line of JSON")
  .action(benchQuality);

program
  .command("cost")
  .description("model calls, characters and GitHub requests of one run, counted at the wire")
  .requiredOption("--source <dir>", "the source's git repository")
  .requiredOption("--commit <revision>", "the commit that becomes the pull request")
  .requiredOption("--docs <dir>", "the site's git repository")
  .requiredOption("--branch <name>", "the docs branch to ask for")
  .option("--docs-commit <revision>", "where that branch stands, if not at its head")
  .option("--edit <page>", "the page that the scripted model adds a line to")
  .option("--delay <ms>", "how long each model call takes", "0")
  .option("--json", "print JSON")
  .action(benchCost);

program
  .command("load")
  .description("acknowledgements, memory and workers of the server under load; needs `npm run build`")
  .option(...REPOS)
  .addOption(new Option("--only <parts...>", "the parts to run").choices(Object.keys(LOAD_PARTS)))
  .option("--log-level <level>", "of every server, whose log goes to standard error", "warn")
  .option("--json", "print JSON")
  .action(benchLoad);

program
  .command("faults")
  .description(
    "requests lost or duplicated while processes, GitHub and the model fail; needs `npm run build`",
  )
  .addOption(new Option("--store <name>", "the store to try, if not both").choices(STORES))
  .option("--requests <n>", "on each store", "200")
  .option("--seed <n>", "chooses the faults", "1")
  .option("--log-level <level>", "of every server, whose log goes to standard error", "fatal")
  .option("--json", "print JSON")
  .action(benchFaults);

try {
  await program.parseAsync();
} catch (error) {
  if (!(error instanceof Failure)) throw error;
  console.error(`bench: ${error.message}`);
  process.exitCode = 2;
}
