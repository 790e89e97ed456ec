import { latestDelivery, readWebhook, type SignedDelivery } from "../../github/webhook.ts";
import type { Environment } from "../../jobs/operator.ts";
import { requireWebhookSecret } from "../webhook-secret.ts";
import type { KnownApp } from "./credentials.ts";
import { attempt, ok, problem, problemOf, skipped, warning, type Result, type Results } from "./result.ts";

export const NEEDS_APP = skipped("Needs the App's id and key.");

const SET_URL = "https://YOUR-HOST/api/github/webhooks";
const REDELIVER = "Then redeliver the event, under Advanced in the App's settings.";
const SAME_SECRET = `Set the same secret in WEBHOOK_SECRET and in the App's settings, and restart the server. ${REDELIVER}`;

export async function checkWebhook(env: Environment, app: KnownApp | undefined): Promise<Results> {
  const secret = await attempt(() => ({
    result: ok("It is set, and is no placeholder."),
    value: requireWebhookSecret(env),
  }));
  const webhook = app ? await checkAddress(app).catch(problemOf) : NEEDS_APP;
  const delivery =
    app && webhook.status === "ok" && secret.value
      ? await checkDelivery(app, secret.value).catch(problemOf)
      : skipped("Needs the webhook and its secret.");
  return { "Webhook secret": secret.result, Webhook: webhook, "Last delivery": delivery };
}

async function checkAddress(app: KnownApp): Promise<Result> {
  const webhook = await readWebhook(await app.api());
  if (!webhook) {
    const repair = `In the App's settings, tick Active under Webhook, and set its URL to ${SET_URL}.`;
    return problem("The App has no webhook, so no comment reaches docNerd.", repair);
  }
  if (!webhook.hasSecret) {
    const repair = "In the App's settings, set the webhook secret to the value of WEBHOOK_SECRET.";
    return problem("The App has no webhook secret, so docNerd refuses every event.", repair);
  }
  if (!webhook.sendsJson) {
    const repair = 'Set `content_type` to "json" with PATCH /app/hook/config.';
    return problem("GitHub sends events as forms, which docNerd refuses.", repair);
  }
  // The rest of the address may be a secret, as a relay's channel is.
  return ok(`GitHub sends events to ${URL.parse(webhook.url)?.host ?? "its URL"}.`);
}

async function checkDelivery(app: KnownApp, secret: string): Promise<Result> {
  const delivery = await latestDelivery(await app.api());
  return delivery
    ? judge(delivery, delivery.isSignedWith(secret))
    : skipped(
        "GitHub has sent nothing lately, so the secret is untried. Comment on a pull request to try it.",
      );
}

function judge({ at, status }: SignedDelivery, isOurSecret: boolean): Result {
  const sent = `Sent ${new Date(at).toISOString().slice(0, 16).replace("T", " ")} UTC`;
  const signed = isOurSecret
    ? "WEBHOOK_SECRET matches GitHub's."
    : "WEBHOOK_SECRET does not seem to match GitHub's.";
  if (status >= 200 && status < 300) {
    const detail = `${sent}, and accepted. ${signed}`;
    const repair =
      "If the server reads the same WEBHOOK_SECRET, all is well. Otherwise copy the server's here.";
    return isOurSecret ? ok(detail) : warning(detail, repair);
  }
  const detail = `${sent}, and ${status === 0 ? "not answered" : `failed with status ${status}`}. ${signed}`;
  if (status === 400 || status === 401) {
    const restart = `Restart the server, which may hold an older secret, and check any proxy in front of it. ${REDELIVER}`;
    return problem(detail, isOurSecret ? restart : SAME_SECRET);
  }
  if (status > 0 && status < 500) {
    const repair = `Set the App's webhook URL to ${SET_URL}, or to end in WEBHOOK_PATH if that is set. ${REDELIVER}`;
    return problem(detail, repair);
  }
  // This is how things stand before the server's first start.
  const start = `Start the server where GitHub can reach it: HOST is localhost unless set. ${REDELIVER}`;
  return warning(detail, isOurSecret ? start : `${start}\n${SAME_SECRET}`);
}
