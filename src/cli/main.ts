#!/usr/bin/env node
import { Command, CommanderError } from "commander";
import { Failure } from "../failure.ts";

const BAD_USAGE = 2;

const program = new Command("docnerd").description("Keeps an MkDocs site true to the code.").exitOverride();

// Each command loads its own code, so that none pays for another's start-up.
program
  .command("serve")
  .description("run the GitHub App")
  .action(async () => (await import("./serve.ts")).serveCommand());

try {
  await program.parseAsync();
} catch (error) {
  if (error instanceof Failure) console.error(`docnerd: ${error.message}`);
  else if (!(error instanceof CommanderError)) throw error;
  process.exitCode = error instanceof CommanderError && error.exitCode === 0 ? 0 : BAD_USAGE;
}
