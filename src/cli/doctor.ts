import { examine, type Check } from "../app/doctor/examine.ts";
import { isBranchName } from "../commands/branches.ts";
import { Failure } from "../failure.ts";
import { repoNamed } from "../github/github.ts";
import { serverEnvironment } from "./environment.ts";
import { EXIT, print, printJson, progress, type Exit } from "./terminal.ts";

interface DoctorOptions {
  readonly branch?: string;
  readonly json?: boolean;
}

const REPOSITORY = /^[\w-]+\/(?!\.\.?$)[\w.-]+$/;
const STYLES = { ok: undefined, skipped: "dim", warning: "bold", problem: "red" } as const;

export async function doctorCommand(
  repo: string | undefined,
  { branch, json }: DoctorOptions,
): Promise<Exit> {
  if (repo !== undefined && !REPOSITORY.test(repo))
    throw new Failure(`"${repo}" does not name a repository. Write it as OWNER/REPO.`);
  if (branch !== undefined && !isBranchName(branch))
    throw new Failure(`"${branch}" cannot be a branch's name. Give one such as main.`);
  const env = serverEnvironment();

  progress("Checking…");
  const checks = await examine(env, {
    repo: repo === undefined ? undefined : repoNamed(repo),
    branch,
  });
  if (json) printJson({ checks });
  else printChecks(checks);
  return checks.some(({ status }) => status === "problem") ? EXIT.findings : EXIT.fine;
}

function printChecks(checks: readonly Check[]): void {
  const width = Math.max(...checks.map(({ name }) => name.length));
  for (const subject of new Set(checks.map((check) => check.subject))) {
    print(subject, "bold");
    for (const check of checks) if (check.subject === subject) printCheck(check, width);
    print();
  }
  const count = (status: Check["status"]): string => {
    const { length } = checks.filter((check) => check.status === status);
    return `${length || "no"} ${status}${length === 1 ? "" : "s"}`;
  };
  print(`Found ${count("problem")} and ${count("warning")}.`);
}

function printCheck(check: Check, width: number): void {
  const label = `  ${check.status.padEnd("problem".length)}  ${check.name.padEnd(width)}  `;
  const margin = " ".repeat(label.length);
  print(label + check.detail.replaceAll("\n", `\n${margin}`), STYLES[check.status]);
  if ("repair" in check) print(`${margin}→ ${check.repair.replaceAll("\n", `\n${margin}  `)}`);
}
