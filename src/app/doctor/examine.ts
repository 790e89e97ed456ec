import { isDeepStrictEqual } from "node:util";
import { fullName, repoKey, type RepoName } from "../../github/github.ts";
import type { Environment } from "../../jobs/operator.ts";
import { DEFAULT_SETTINGS } from "../../settings/schema.ts";
import { redactSecrets } from "../../text/secrets.ts";
import { checkCredentials } from "./credentials.ts";
import { checkAsked } from "./grants.ts";
import { checkModel } from "./model.ts";
import { checkRepository, type Examined } from "./repository.ts";
import { attempt, problemOf, skipped, type Result, type Results } from "./result.ts";
import { findSources } from "./sources.ts";
import { checkStore } from "./store.ts";
import { checkVariables } from "./variables.ts";
import { checkWebhook, NEEDS_APP } from "./webhook.ts";

export type Check = Result & {
  /** "Server", "GitHub App", or a repository's full name. */
  readonly subject: string;
  readonly name: string;
};

interface Scope {
  /** Without one, the first few repositories that the App is installed on. */
  readonly repo?: RepoName;
  readonly branch?: string;
}

/** Checks all that `serve` would need with this environment. It changes nothing. */
export async function examine(env: Environment, { repo, branch }: Scope = {}): Promise<Check[]> {
  const { result: variables, operator, options } = await checkVariables(env);
  const { result: credentials, value: app } = await attempt(() => checkCredentials(env));
  const found = app && !repo ? await attempt(() => findSources(app)) : undefined;
  const names = repo ? [repo] : (found?.value ?? []);
  const repositories = app
    ? await Promise.all(names.map((name) => checkRepository(name, { app, operator, branch })))
    : [];
  const sources = repositories.filter((each) => !isOnlyDocs(each, repositories));
  const settings = sources.flatMap((source) => source.settings ?? []);
  const [webhook, model, store] = await Promise.all([
    checkWebhook(env, app),
    checkModel(env, settings).catch(problemOf),
    options ? checkStore(options).catch(problemOf) : skipped("Needs the variables."),
  ]);

  return [
    ...about("Server", { Variables: variables, Store: store, Model: model }),
    ...about("GitHub App", {
      "Id and key": credentials,
      ...webhook,
      Permissions: app ? checkAsked("permission", app.registration, settings) : NEEDS_APP,
      Events: app ? checkAsked("event", app.registration, settings) : NEEDS_APP,
      ...(app ? found && { Repositories: found.result } : { Repositories: NEEDS_APP }),
    }),
    ...sources.flatMap(({ name, results }) => about(fullName(name), results)),
  ].map((check) => redacted(check, operator?.secrets ?? []));
}

/** Another's docs repository has been checked as that. With no settings of its own, it would only repeat it. */
function isOnlyDocs(one: Examined, all: readonly Examined[]): boolean {
  const holdsDocsOf = ({ docs }: Examined): boolean =>
    docs !== undefined && repoKey(docs) === repoKey(one.name);
  const isPlain = isDeepStrictEqual(one.settings, DEFAULT_SETTINGS) && one.results.Rules?.status === "ok";
  return isPlain && holdsDocsOf(one) && all.some((other) => other !== one && holdsDocsOf(other));
}

function about(subject: string, results: Results): Check[] {
  return Object.entries(results).map(([name, result]) => ({ subject, name, ...result }));
}

function redacted(check: Check, secrets: readonly string[]): Check {
  const detail = redactSecrets(check.detail, secrets);
  return "repair" in check
    ? { ...check, detail, repair: redactSecrets(check.repair, secrets) }
    : { ...check, detail };
}
