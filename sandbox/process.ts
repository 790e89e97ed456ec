import { type ChildProcess, spawn } from "node:child_process";
import { mkdtemp, rm } from "node:fs/promises";
import { tmpdir } from "node:os";
import { join } from "node:path";
import { setTimeout } from "node:timers/promises";
import { choosePort } from "../src/app/serve.ts";

export interface AppProcess {
  readonly url: string;
  readonly webhookUrl: string;
  readonly pid: number;
  /** Resolves when the process has ended, at once if it already has. */
  kill(signal: NodeJS.Signals): Promise<void>;
}

const MAIN = join(import.meta.dirname, "../dist/cli/main.js");
const HOST = "127.0.0.1";
const START_TIMEOUT_MS = 60_000;
const POLL_MS = 50;

/**
 * Starts the built server in a process of its own, and resolves when it answers. It gets `env` alone and an
 * empty working folder, so that no key of the developer's reaches it. Its output goes to standard error.
 */
export async function spawnApp(
  env: NodeJS.ProcessEnv,
  { nodeArgs = [] }: { nodeArgs?: string[] } = {},
): Promise<AppProcess> {
  const port = await choosePort(env.PORT ?? "0", HOST);
  const cwd = await mkdtemp(join(tmpdir(), "docnerd-app-"));
  const child = spawn(process.execPath, [...nodeArgs, MAIN, "serve"], {
    cwd,
    // In production, missing credentials are an error. Otherwise they start a wizard that goes online.
    env: { NODE_ENV: "production", LOG_LEVEL: "fatal", ...env, HOST, PORT: `${port}` },
    stdio: ["ignore", 2, 2],
  });
  const ended = new Promise((done) => child.once("close", done)).then(() =>
    rm(cwd, { recursive: true, force: true }),
  );
  const kill = (signal: NodeJS.Signals): Promise<void> => {
    child.kill(signal);
    return ended;
  };

  const url = `http://${HOST}:${port}`;
  if (child.pid === undefined || !(await comesUp(child, url))) {
    await kill("SIGKILL");
    throw new Error(`The server did not start (exit status ${child.exitCode ?? "none"}). Is it built?`);
  }
  return { url, webhookUrl: url + (env.WEBHOOK_PATH ?? "/api/github/webhooks"), pid: child.pid, kill };
}

async function comesUp(child: ChildProcess, url: string): Promise<boolean> {
  const signal = AbortSignal.timeout(START_TIMEOUT_MS);
  while (child.exitCode === null && child.signalCode === null && !signal.aborted) {
    if (await fetch(`${url}/health`, { method: "HEAD", signal }).catch(() => false)) return true;
    await setTimeout(POLL_MS);
  }
  return false;
}
