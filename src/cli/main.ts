#!/usr/bin/env node
import { setFlagsFromString } from "node:v8";
import { Command, CommanderError, InvalidArgumentError } from "commander";
import { Failure } from "../failure.ts";
import { VERSION } from "../version.ts";
import { EXIT, progress, type Exit } from "./terminal.ts";

// V8 would otherwise recompile each grammar for speed, which takes longer than the parsing that it saves.
setFlagsFromString("--liftoff-only");

const program = new Command("docnerd")
  .description("Keeps an MkDocs site true to the code.")
  .version(VERSION)
  .addHelpText("after", "\nExit status: 0 fine, 1 findings, 2 bad usage or input.")
  .showHelpAfterError("Run it with --help for the options.")
  .exitOverride();

/** Each command loads its own code, so that none pays for another's start-up. */
function lazily<Args extends unknown[]>(
  load: () => Promise<(...args: Args) => Promise<Exit>>,
): (...args: Args) => Promise<void> {
  return async (...args) => {
    process.exitCode = await (await load())(...args);
  };
}

function onChange(name: string, description: string): Command {
  return program
    .command(name)
    .description(description)
    .requiredOption("--source <dir>", "the git repository that holds the code")
    .requiredOption("--base <rev>", "the revision that the change starts from")
    .option("--head <rev>", "the revision that it ends at", "HEAD")
    .requiredOption("--docs <dir>", "the folder that holds mkdocs.yml")
    .option("--config <file>", "a settings file, in place of the source repository's");
}

function positive(text: string): number {
  if (!/^[1-9]\d*$/.test(text)) throw new InvalidArgumentError("Give a whole number above zero.");
  return Number(text);
}

program
  .command("serve")
  .description("run the GitHub App")
  .action(lazily(async () => (await import("./serve.ts")).serveCommand));

program
  .command("run")
  .description("document one pull request, with the token in GITHUB_TOKEN")
  .argument("<pull>", "OWNER/REPO#N")
  .requiredOption("--branch <branch>", "the branch of the docs repository")
  .option("--dry-run", "print the edits, and write nothing to GitHub")
  .option("--config <file>", "a settings file, in place of the source repository's")
  .action(lazily(async () => (await import("./run.ts")).runCommand));

onChange("analyze", "show what a change does and which pages it touches, with no model")
  .option("--json", "print JSON")
  .action(lazily(async () => (await import("./analyze.ts")).analyzeCommand));

onChange("check", "list the lines that a change made wrong, with no model")
  .option("--json", "print JSON")
  .action(lazily(async () => (await import("./check.ts")).checkCommand));

onChange("fix", "update the pages in place")
  .option("--no-model", "make only the fixes that the code proves")
  .option("--dry-run", "print the edits, and change no page")
  .action(lazily(async () => (await import("./fix.ts")).fixCommand));

program
  .command("lint")
  .description("check a whole site's links, structure, examples and style")
  .requiredOption("--docs <dir>", "the folder that holds mkdocs.yml")
  .option("--rules <dir>", "a rules folder (default: the site's own, or the built-in rules)")
  .option("--config <file>", "a settings file, in place of the folder's own")
  .option("--json", "print JSON")
  .action(lazily(async () => (await import("./lint.ts")).lintCommand));

program
  .command("index")
  .description("fill the summary cache for a whole site")
  .requiredOption("--docs <dir>", "the root of the docs repository")
  .option("--config <file>", "a settings file, in place of the folder's own")
  .action(lazily(async () => (await import("./index-site.ts")).indexCommand));

program
  .command("backtest")
  .description("score the page ranking on a repository's own history")
  .option("--source <dir>", "a git repository that holds both code and site", ".")
  .option("--head <rev>", "the newest commit to replay", "HEAD")
  .option("--limit <n>", "how many commits to replay", positive, 50)
  .option("--config <file>", "a settings file, in place of the repository's")
  .option("--json", "print JSON")
  .action(lazily(async () => (await import("./backtest.ts")).backtestCommand));

program
  .command("config")
  .description("validate settings, and print them resolved, as JSON")
  .argument("[file]", "the settings file (default: this folder's .github/docnerd.yml)")
  .action(lazily(async () => (await import("./config.ts")).configCommand));

program
  .command("init")
  .description("write a starter settings file and rules into a source repository")
  .argument("[dir]", "the root of the source repository", ".")
  .option("--docs-repo <repo>", "the docs repository, as OWNER/REPO")
  .action(lazily(async () => (await import("./init.ts")).initCommand));

program
  .command("doctor")
  .description("check the set-up, and say how to mend it")
  .argument(
    "[repo]",
    "a source repository, as OWNER/REPO (default: each that the App is installed on, up to five)",
  )
  .option("--branch <branch>", "the docs branch to look for a site on")
  .option("--json", "print JSON")
  .action(lazily(async () => (await import("./doctor.ts")).doctorCommand));

program
  .command("audit")
  .description("work with the audit log")
  .command("verify")
  .description("check that no entry has been changed or removed")
  .option("--known <hash>", "a hash from an earlier check, which must still be in the chain")
  .option("--json", "print JSON")
  .action(lazily(async () => (await import("./audit.ts")).verifyCommand));

// A reader such as `head` may close the pipe early, which is no error of ours.
process.stdout.on("error", (error: NodeJS.ErrnoException) => {
  if (error.code !== "EPIPE") throw error;
});

try {
  await program.parseAsync();
} catch (error) {
  progress("");
  if (error instanceof Failure) console.error(`docnerd: ${error.message}`);
  else if (!(error instanceof CommanderError)) console.error("docnerd: this is a bug of ours.", error);
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? EXIT.fine : EXIT.badInput;
}
