import { Failure } from "../failure.ts";
import { variable, type Environment } from "../jobs/operator.ts";

/** Probot falls back to the first of these, even in production. The rest come from tutorials. */
const WELL_KNOWN = new Set(["development", "secret", "changeme", "change-me", "test", "password"]);

/** With a secret that anyone can guess, anyone can forge a maintainer's comment. */
export function requireWebhookSecret(env: Environment): string {
  const secret = variable(env, "WEBHOOK_SECRET");
  if (secret !== undefined && !WELL_KNOWN.has(secret.toLowerCase())) return secret;
  throw new Failure(
    `WEBHOOK_SECRET is ${secret === undefined ? "not set" : "a well-known placeholder"}, so anyone could forge a request. Make one with \`openssl rand -hex 32\`, and set it here and in the App's settings on GitHub.`,
  );
}
