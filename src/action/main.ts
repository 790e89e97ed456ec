import { readFileSync } from "node:fs";
import { Failure, messageOf } from "../failure.ts";
import { connectWithToken } from "../github/connect.ts";
import { fullName, type GitHub } from "../github/github.ts";
import { readOnly } from "../github/read-only.ts";
import { answerComment } from "../jobs/comment/answer.ts";
import { requestIn } from "../jobs/comment/event.ts";
import { readSettings } from "../jobs/configuration.ts";
import { claudeFor } from "../jobs/model.ts";
import { gitHubApiUrl, variable, type Environment } from "../jobs/operator.ts";
import type { TaskOf } from "../jobs/task.ts";
import type { LoadedSettings } from "../settings/load.ts";
import { sourceAccounts } from "./accounts.ts";
import { readInputs, withSecrets } from "./inputs.ts";
import { createLog, failStep } from "./log.ts";

try {
  const request = readRequest(process.env);
  if (request) await answer(request, process.env);
  else console.log("Nothing to do: this is not a person's new comment on a pull request.");
} catch (error) {
  failStep(messageOf(error), []);
}

function readRequest(env: Environment): TaskOf<"comment"> | undefined {
  const path = variable(env, "GITHUB_EVENT_PATH");
  if (!path) throw new Failure("GITHUB_EVENT_PATH is not set. Outside a workflow, use `docnerd run`.");
  return requestIn(JSON.parse(readFileSync(path, "utf8")));
}

async function answer(request: TaskOf<"comment">, env: Environment): Promise<void> {
  const inputs = readInputs(env);
  const withToken = connections(gitHubApiUrl(env));
  const source = await withToken(inputs.token).open(request.repo);
  if (!source) throw new Failure(`github-token cannot see ${fullName(request.repo)}. Give it access.`);

  // Settings can hold credentials, so they are read first. If they are broken, the reply says so.
  const loading = readSettings(source, { host: "action", github: withToken(inputs.token) }).then((loaded) =>
    withDocsToken(loaded, inputs.docsToken),
  );
  const settings = (await loading.catch(() => undefined))?.settings;
  const { llm, source_repo, target_repo } = settings ?? {};
  const operator = withSecrets(inputs.operator, [
    llm?.api_key,
    llm?.base_url,
    source_repo?.token,
    target_repo?.token,
  ]);
  const log = createLog(operator.secrets);
  const accounts = sourceAccounts(inputs, settings, withToken);
  const github = operator.isDryRun ? readOnly(accounts, log) : accounts;

  try {
    const outcome = await answerComment(
      request,
      { host: "action", github, withToken, modelFor: claudeFor(operator, log), operator, log },
      { loading, isFirstAttempt: variable(env, "GITHUB_RUN_ATTEMPT") === "1" },
    );
    if (outcome === "failed") throw new Failure("The run failed. The reply on the pull request says why.");
  } catch (error) {
    failStep(messageOf(error), operator.secrets);
  }
}

/** One connection for each token, since a connection remembers what it has opened. */
function connections(baseUrl: string): (token: string) => GitHub {
  const known = new Map<string, GitHub>();
  return (token) => {
    const github = known.get(token) ?? connectWithToken({ token, baseUrl });
    known.set(token, github);
    return github;
  };
}

function withDocsToken({ settings, warnings }: LoadedSettings, token: string | undefined): LoadedSettings {
  const target_repo = { ...settings.target_repo, token: settings.target_repo.token ?? token };
  return { settings: { ...settings, target_repo }, warnings };
}
