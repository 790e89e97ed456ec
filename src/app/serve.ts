import { once } from "node:events";
import type { Server as HttpServer } from "node:http";
import { createServer } from "node:net";
import { Webhooks } from "@octokit/webhooks";
import { Server } from "probot";
import { Failure, messageOf } from "../failure.ts";
import { PlainOctokit } from "../github/probot-octokit.ts";
import { readOperator, variable, type Environment } from "../jobs/operator.ts";
import { createApp, type App } from "./app.ts";
import { limitBodies } from "./body-limit.ts";
import { readCredentials } from "./credentials.ts";
import { createLog } from "./log.ts";
import { probotDeliveringTo } from "./receiver.ts";
import { requireWebhookSecret } from "./webhook-secret.ts";

export interface RunningApp {
  readonly url: string;
  readonly webhookUrl: string;
  /** Resolves when every accepted request is finished. */
  idle(): Promise<void>;
  /** Stops intake, and hands running jobs back for the next process. */
  stop(): Promise<void>;
}

const DRAIN_MS = 2000;

/** Starts the App. Probot's own `run` is not used, because it reads and writes the process's environment. */
export async function serve(env: Environment): Promise<RunningApp> {
  const operator = readOperator(env);
  const credentials = { ...readCredentials(env), secret: requireWebhookSecret(env) };
  const log = await createLog(env, operator.secrets);
  const host = variable(env, "HOST") ?? "localhost";
  const webhookPath = variable(env, "WEBHOOK_PATH") ?? "/api/github/webhooks";
  const events = new Webhooks({ secret: credentials.secret, log });
  const server = new Server({
    host,
    port: await choosePort(variable(env, "PORT") ?? "3000", host),
    webhookPath,
    webhookProxy: variable(env, "WEBHOOK_PROXY_URL"),
    log,
    Probot: probotDeliveringTo(events).defaults({ ...credentials, Octokit: PlainOctokit }),
  });

  const app = await new Promise<App>((resolve, reject) => {
    server
      .load((probot, { addHandler }) => createApp(probot, events, addHandler, env).then(resolve))
      .catch(reject);
  });
  let http: HttpServer;
  try {
    http = await server.start();
  } catch (error) {
    await app.stop();
    throw new Failure(`The server cannot listen. Check HOST and PORT. (${messageOf(error)})`);
  }
  limitBodies(http);
  app.start();

  const url = `http://${server.host}:${server.port}`;
  async function stop(): Promise<void> {
    // Intake stops first. A client that keeps its connection busy must not hold the shutdown up.
    const impatience = setTimeout(() => {
      http.closeAllConnections();
    }, DRAIN_MS);
    await server.stop();
    clearTimeout(impatience);
    await app.stop();
  }
  let stopped: Promise<void> | undefined;
  return { url, webhookUrl: url + webhookPath, idle: () => app.idle(), stop: () => (stopped ??= stop()) };
}

/** Probot reads port 0 as "the default", where everyone else means "any free port". */
export async function choosePort(text: string, host: string): Promise<number> {
  if (!/^\d+$/.test(text) || Number(text) > 65_535)
    throw new Failure(`PORT is "${text}". Set it to a port number.`);
  if (Number(text) > 0) return Number(text);
  const probe = createServer().listen(0, host);
  await once(probe, "listening");
  const address = probe.address();
  await once(probe.close(), "close");
  return typeof address === "object" && address ? address.port : 0;
}
