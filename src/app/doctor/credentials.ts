import { createPrivateKey } from "node:crypto";
import { pino } from "pino";
import { Probot } from "probot";
import { Failure } from "../../failure.ts";
import { Api, type ApiOptions } from "../../github/api.ts";
import { connectAsApp } from "../../github/connect.ts";
import { isRefusal } from "../../github/failures.ts";
import type { GitHub } from "../../github/github.ts";
import { PlainOctokit } from "../../github/probot-octokit.ts";
import { readRegistration, type Registration } from "../../github/registration.ts";
import type { Environment } from "../../jobs/operator.ts";
import { hasCredentials, readCredentials } from "../credentials.ts";
import { ok, problem, type Found } from "./result.ts";

/** An App that GitHub has accepted. Each connection that it makes has a deadline of its own. */
export interface KnownApp {
  readonly registration: Registration;
  /** As the App itself, unless an installation is given. */
  api(installation?: number): Promise<Api>;
  connect(): GitHub;
}

export const QUICK_MS = 10_000;
/** Enough to read a large site. */
const REPOSITORY_MS = 60_000;

export async function checkCredentials(env: Environment): Promise<Found<KnownApp>> {
  if (!hasCredentials(env)) {
    const repair =
      "Run `docnerd serve` to register an App, or put an existing App's id and private key in .env.";
    return { result: problem("APP_ID and PRIVATE_KEY are not set.", repair) };
  }
  const { appId, privateKey, baseUrl } = readCredentials(env);
  requireRsaKey(privateKey);
  const probot = new Probot({
    appId,
    privateKey,
    baseUrl,
    Octokit: PlainOctokit,
    log: pino({ level: "silent" }),
  });
  const api: KnownApp["api"] = async (installation) =>
    new Api(await probot.auth(installation), within(QUICK_MS));
  const connect = (): GitHub => connectAsApp((id) => probot.auth(id), within(REPOSITORY_MS));
  try {
    const registration = await readRegistration(await api());
    return {
      result: ok(`GitHub accepts the key of ${registration.name} (App ${appId}).`),
      value: { registration, api, connect },
    };
  } catch (error) {
    if (isRefusal(error, 404))
      throw new Failure(
        `${baseUrl} knows no App ${appId}. Set APP_ID to the number on the App's settings page.`,
      );
    if (!isRefusal(error, 401)) throw error;
    throw new Failure(
      `GitHub refuses the private key for App ${appId}. Check APP_ID and this machine's clock, or generate a new key on the App's settings page.`,
    );
  }
}

function within(deadlineMs: number): ApiOptions {
  return { signal: AbortSignal.timeout(deadlineMs), retryDelayMs: 50 };
}

function requireRsaKey(key: string): void {
  try {
    if (createPrivateKey(key).asymmetricKeyType === "rsa") return;
  } catch {
    // OpenSSL's reason would tell the operator nothing more.
  }
  throw new Failure(
    "The private key is damaged, or is not an App's. Copy the whole .pem file again, or generate a new key on the App's settings page.",
  );
}
