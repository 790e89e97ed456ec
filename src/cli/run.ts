import { randomUUID } from "node:crypto";
import { pino } from "pino";
import { Failure } from "../failure.ts";
import { connectWithToken } from "../github/connect.ts";
import { fullName, type Repository } from "../github/github.ts";
import { readSettings } from "../jobs/configuration.ts";
import { documentPull } from "../jobs/run/document.ts";
import { settingsIn } from "../jobs/local/open.ts";
import { saveNarrative } from "../jobs/local/save.ts";
import { claudeFor } from "../jobs/model.ts";
import { gitHubApiUrl, readOperator, variable } from "../jobs/operator.ts";
import { DONE, NO_BRANCH, PROGRESS } from "../jobs/report/replies.ts";
import { openRequest } from "../jobs/run/open.ts";
import type { BranchResult } from "../jobs/run/request.ts";
import type { Services } from "../jobs/services.ts";
import { printProposal } from "./print-proposal.ts";
import { EXIT, print, progress, warn, type Exit } from "./terminal.ts";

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
  const opened = await openRequest(source, loaded, undefined, services);
  warn(opened.warnings);
  const cause = dryRun ? "preview" : "comment";
  const request = {
    ...opened,
    id: randomUUID(),
    cause,
    pullNumber: Number(number),
    branches: [branch],
  } as const;
  const results = await documentPull(request, services, {
    onStep(step) {
      progress(PROGRESS[step]);
    },
  });
  const statuses = results.map((result) => report(result, opened.docs));
  return statuses.includes(EXIT.findings) ? EXIT.findings : EXIT.fine;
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
    throw new Failure(
      `${NO_BRANCH}: ${result.note ?? `${result.branch} is not in ${fullName(docs)}.`}${hint}`,
    );
  }
  if (result.kind === "refused")
    throw new Failure(`The policy does not allow that. ${result.objections.join(" ")}`);
  if (result.kind === "ended") throw new Error("A run that was asked for always may open a docs PR.");
  const status = printProposal(result.proposal);
  saveNarrative(result.proposal);
  if (result.kind === "published") warn(result.warnings);
  print(result.kind === "published" ? `${DONE}: ${result.docsPull.url}` : "Nothing was written to GitHub.");
  return status;
}
