import { pino } from "pino";
import { Failure } from "../failure.ts";
import { connectWithToken } from "../github/connect.ts";
import { fullName, type Repository } from "../github/github.ts";
import { readSettings, withRules } from "../jobs/configuration.ts";
import { openDocs } from "../jobs/docs-repository.ts";
import { documentPull, type BranchResult } from "../jobs/document.ts";
import { settingsIn } from "../jobs/local/open.ts";
import { saveNarrative } from "../jobs/local/save.ts";
import { claudeFor } from "../jobs/model.ts";
import { gitHubApiUrl, readOperator, variable } from "../jobs/operator.ts";
import { DONE, NO_BRANCH, PROGRESS } from "../jobs/report/replies.ts";
import type { Services } from "../jobs/services.ts";
import { printProposal } from "./print-proposal.ts";
import { print, progress, warn, type Exit } from "./terminal.ts";

interface RunOptions {
  readonly branch: string;
  readonly dryRun?: boolean;
  readonly config?: string;
}

const PULL = /^(?:https?:\/\/[^/]+\/)?([\w.-]+)\/([\w.-]+)(?:#|\/pull\/)(\d+)\/?$/;

export async function runCommand(pull: string, { branch, dryRun, config }: RunOptions): Promise<Exit> {
  const [, owner, name, number] = PULL.exec(pull) ?? [];
  if (!owner || !name)
    throw new Failure(`"${pull}" does not name a pull request. Write it as OWNER/REPO#42.`);
  const named = config === undefined ? undefined : settingsIn(config);
  const services = connect(named?.settings.source_repo.token);
  const source = await services.github.open({ owner, name });
  if (!source)
    throw new Failure(`The token cannot see ${owner}/${name}. Give it access, or correct the name.`);

  const loaded = named ?? (await readSettings(source, services));
  const configuration = await withRules(loaded, source.snapshot(source.defaultBranch));
  warn(configuration.warnings);
  const docs = await openDocs(source, loaded.settings, undefined, services);
  const [result] = await documentPull(
    { ...configuration, source, docs, pullNumber: Number(number), branches: [branch], dryRun },
    services,
    {
      onAccepted: () => Promise.resolve(),
      onStep(step) {
        progress(PROGRESS[step]);
      },
    },
  );
  if (!result) throw new Error("A branch was asked for, and gave no result.");
  return report(result, docs);
}

function connect(ownToken: string | undefined): Services {
  const { env } = process;
  const token = ownToken ?? variable(env, "GITHUB_TOKEN") ?? variable(env, "GH_TOKEN");
  if (!token)
    throw new Failure(
      "Set GITHUB_TOKEN to a token that can read the source and write to the docs repository.",
    );
  const operator = readOperator(env);
  const withToken = (secret: string): Services["github"] =>
    connectWithToken({ token: secret, baseUrl: gitHubApiUrl(env) });
  return {
    host: "cli",
    github: withToken(token),
    withToken,
    modelFor: claudeFor(operator),
    operator,
    log: pino({ level: "silent" }),
  };
}

function report(result: BranchResult, docs: Repository): Exit {
  if (result.kind === "failed") throw result.error;
  if (result.kind === "missing") {
    const hint = result.nearest.length > 0 ? ` The nearest are ${result.nearest.join(", ")}.` : "";
    throw new Failure(`${NO_BRANCH}: ${result.branch} is not in ${fullName(docs)}.${hint}`);
  }
  const status = printProposal(result.proposal);
  saveNarrative(result.proposal);
  if (result.kind === "published") warn(result.warnings);
  print(result.kind === "published" ? `${DONE}: ${result.docsPull.url}` : "Nothing was written to GitHub.");
  return status;
}
