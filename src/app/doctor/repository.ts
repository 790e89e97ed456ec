import { pino } from "pino";
import { Failure } from "../../failure.ts";
import { fullName, type GitHub, type RepoName, type Repository } from "../../github/github.ts";
import { findInstallation } from "../../github/registration.ts";
import { readSettings, withRules } from "../../jobs/configuration.ts";
import { openDocs } from "../../jobs/docs-repository.ts";
import type { Operator } from "../../jobs/operator.ts";
import type { Settings } from "../../settings/schema.ts";
import type { KnownApp } from "./credentials.ts";
import { checkAccepted } from "./grants.ts";
import { attempt, ok, problem, problemOf, skipped, warning } from "./result.ts";
import type { Found, Result, Results } from "./result.ts";
import { checkSite } from "./site.ts";

export interface Examined {
  readonly name: RepoName;
  readonly results: Results;
  readonly settings?: Settings;
  readonly docs?: RepoName;
}

interface Context {
  readonly app: KnownApp;
  readonly operator?: Operator;
  readonly branch?: string;
}

/** Takes the steps that a request takes before it calls the model. */
export async function checkRepository(name: RepoName, { app, operator, branch }: Context): Promise<Examined> {
  const github = tellingOfSuspension(app.connect(), app);
  const opened = await attempt(() => openSource(name, github, app));
  const source = opened.value;
  const read = source && (await attempt(() => checkSettings(source, github)));
  const settings = read?.value;
  const found =
    source &&
    settings &&
    operator &&
    (await attempt(() => checkDocs(source, settings, github, operator, app)));
  const docs = found?.value;

  const pending =
    source && (await checkInstallation(source, settings ? [settings] : [], app).catch(problemOf));
  const rules = source && settings && (await checkRules(source, settings).catch(problemOf));
  const site =
    source && settings && docs && (await checkSite({ source, docs, settings }, branch).catch(problemOf));
  const results = {
    Installation: pending ?? opened.result,
    Settings: read?.result ?? skipped("Needs the installation."),
    Rules: rules ?? skipped("Needs the settings."),
    "Docs repository": found?.result ?? skipped(`Needs the ${settings ? "variables" : "settings"}.`),
    Site: site ?? skipped("Needs the docs repository."),
  };
  return { name, results, settings, docs };
}

/** To a connection, a suspension looks like any other refusal. */
function tellingOfSuspension(github: GitHub, app: KnownApp): GitHub {
  return {
    open: (name) =>
      github.open(name).catch(async (error: unknown) => {
        const installation = await findInstallation(await app.api(), name);
        if (!installation?.isSuspended) throw error;
        throw new Failure(`The App is suspended on ${name.owner}. Unsuspend it at ${installation.url}`);
      }),
  };
}

async function openSource(name: RepoName, github: GitHub, app: KnownApp): Promise<Found<Repository>> {
  const source = await github.open(name);
  if (source) return { result: ok("The App is installed."), value: source };
  const detail = `The App is not installed on ${fullName(name)}, or no such repository exists.`;
  return { result: problem(detail, `Check the name, and install the App at ${app.registration.url}`) };
}

async function checkInstallation(
  repo: RepoName,
  settings: Settings[],
  app: KnownApp,
): Promise<Result | undefined> {
  const installation = await findInstallation(await app.api(), repo);
  return installation && checkAccepted(installation, app.registration, settings);
}

async function checkSettings(source: Repository, github: GitHub): Promise<Found<Settings>> {
  const { settings, warnings } = await readSettings(source, { github, host: "app" });
  const fine = `Valid on ${source.defaultBranch}. To ask, comment "${settings.trigger_phrase} BRANCH".`;
  return { result: unlessWarned(fine, warnings), value: settings };
}

async function checkRules(source: Repository, settings: Settings): Promise<Result> {
  const { rules, warnings } = await withRules(
    { settings, warnings: [] },
    source.snapshot(source.defaultBranch),
  );
  return unlessWarned(
    `Valid: ${rules.groups.map(({ name }) => name).join(", ") || "there are none"}.`,
    warnings,
  );
}

function unlessWarned(detail: string, warnings: readonly string[]): Result {
  if (warnings.length === 0) return ok(detail);
  return warning(`Usable, with ${warnings.length === 1 ? "a warning" : "warnings"}.`, warnings.join("\n"));
}

async function checkDocs(
  source: Repository,
  settings: Settings,
  github: GitHub,
  operator: Operator,
  app: KnownApp,
): Promise<Found<Repository>> {
  const log = pino({ level: "silent" });
  const docs = await openDocs(source, settings, undefined, {
    host: "app",
    github,
    operator,
    log,
    modelFor: () => undefined,
  });
  if (docs === source) return { result: ok("This one, since `target_repo` names no other."), value: docs };
  // One owner's repositories share an installation, and what is optional is needed only on the source.
  const pending = docs.owner === source.owner ? undefined : await checkInstallation(docs, [], app);
  return { result: pending ?? ok(`The App is installed on ${fullName(docs)}.`), value: docs };
}
