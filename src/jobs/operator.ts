import { z } from "zod";
import { Failure } from "../failure.ts";
import { repoKey, type RepoName } from "../github/github.ts";
import { globMatcher } from "../text/glob.ts";
import { readSpending, type Spending } from "./spending.ts";

/** What whoever runs docNerd decides. No repository can override it. */
export interface Operator {
  /** The docs repository for those whose settings name none. */
  readonly targetRepo: Partial<RepoName>;
  /** Whether a source repository may write docs in another owner's repository. */
  readonly allowsPair: (source: RepoName, docs: RepoName) => boolean;
  readonly anthropic: { readonly apiKey?: string; readonly baseUrl?: string };
  readonly spending: Spending;
  /** Nothing is written to GitHub, and no notice is sent. */
  readonly isDryRun: boolean;
  /** A Slack-compatible webhook. */
  readonly noticeUrl?: string;
  /** Values that must reach no log, reply or commit. */
  readonly secrets: readonly string[];
}

export type Environment = Readonly<Record<string, string | undefined>>;

const SECRET_VARIABLES = [
  "ANTHROPIC_API_KEY",
  "WEBHOOK_SECRET",
  "PRIVATE_KEY",
  "GITHUB_CLIENT_SECRET",
  "GITHUB_TOKEN",
  "GH_TOKEN",
  "DOCNERD_ADMIN_TOKEN",
  "DOCNERD_NOTICE_URL",
  "DATABASE_URL",
];

export function readOperator(env: Environment): Operator {
  return {
    targetRepo: { owner: variable(env, "TARGET_REPO_OWNER"), name: variable(env, "TARGET_REPO_NAME") },
    allowsPair: readPairs(variable(env, "DOCNERD_ALLOWED_PAIRS") ?? ""),
    anthropic: {
      apiKey: variable(env, "ANTHROPIC_API_KEY"),
      baseUrl: variable(env, "ANTHROPIC_BASE_URL"),
    },
    spending: readSpending((name) => variable(env, name)),
    isDryRun: readSwitch(env, "DOCNERD_DRY_RUN"),
    noticeUrl: readAddress(env, "DOCNERD_NOTICE_URL"),
    secrets: SECRET_VARIABLES.flatMap((name) => variable(env, name) ?? []),
  };
}

/** A blank variable is an unset one, as in a `.env` copied from the example. */
export function variable(env: Environment, name: string): string | undefined {
  const value = env[name]?.trim();
  return value === "" ? undefined : value;
}

/** A mistyped switch must not pass for one that is off. */
function readSwitch(env: Environment, name: string): boolean {
  const text = variable(env, name) ?? "false";
  const { data } = z.stringbool().safeParse(text);
  if (data === undefined) throw new Failure(`${name} is "${text}". Set it to true or false.`);
  return data;
}

/** The value is not quoted, since such an address is its own password. */
function readAddress(env: Environment, name: string): string | undefined {
  const text = variable(env, name);
  if (text === undefined || (/^https?:\/\/[^/@]+(\/|$)/i.test(text) && URL.canParse(text))) return text;
  throw new Failure(`${name} is not a webhook's address. Give all of it, from https://, with no user name.`);
}

function readPairs(list: string): Operator["allowsPair"] {
  const pairs = (list.toLowerCase().match(/[^\s,]+/g) ?? []).map((pair) => {
    const [, source, docs] = /^([^/:]+\/[^/:]+):([^/:]+\/[^/:]+)$/.exec(pair) ?? [];
    if (!source || !docs) {
      throw new Failure(
        `DOCNERD_ALLOWED_PAIRS holds "${pair}". Write each pair as SOURCE:DOCS, such as "acme/*:acme-docs/site".`,
      );
    }
    return { isSource: globMatcher([source]), isDocs: globMatcher([docs]) };
  });
  return (source, docs) =>
    pairs.some(({ isSource, isDocs }) => isSource(repoKey(source)) && isDocs(repoKey(docs)));
}

export function gitHubApiUrl(env: Environment): string {
  const host = variable(env, "GHE_HOST");
  if (host) return `${variable(env, "GHE_PROTOCOL") ?? "https"}://${host}/api/v3`;
  return variable(env, "GITHUB_API_URL") ?? "https://api.github.com";
}
