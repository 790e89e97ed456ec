import { randomUUID } from "node:crypto";
import { setTimeout } from "node:timers/promises";
import { type AppProcess, spawnApp } from "../../sandbox/process.ts";

interface Member {
  readonly env: NodeJS.ProcessEnv;
  process: AppProcess;
  restarting?: Promise<void>;
}

const DEPTH = /^docnerd_queue_jobs\b.* (\d+)$/gm;

/** Server processes on one store. Each comes back at the same address after it is killed. */
export class Fleet {
  kills = 0;
  readonly #members: Member[] = [];
  readonly #adminToken = randomUUID();
  #isStopping = false;

  /** Returns the address for webhooks. */
  async add(settings: NodeJS.ProcessEnv): Promise<string> {
    const env = { ...settings, DOCNERD_ADMIN_TOKEN: this.#adminToken };
    const process = await spawnApp(env);
    this.#members.push({ process, env: { ...env, PORT: new URL(process.url).port } });
    return process.webhookUrl;
  }

  /** Kills the workers twice as often as the receivers, each in its turn. One that is down is spared. */
  async crashNext(): Promise<void> {
    const up = this.#members.filter(({ restarting }) => !restarting);
    const workers = up.filter(({ env }) => env.DOCNERD_WORKERS !== "0");
    const turns = [...workers, ...up];
    await this.#crash(turns[this.kills % turns.length]);
  }

  /** Kills the process at an address, and keeps it down while `meanwhile` runs. */
  async interrupt(webhookUrl: string, meanwhile: () => Promise<unknown>): Promise<void> {
    await this.#crash(
      this.#members.find(({ process }) => process.webhookUrl === webhookUrl),
      meanwhile,
    );
  }

  /** Resolves when no job is left, or at the signal. A job that a dead process held could still write. */
  async drained(signal: AbortSignal): Promise<boolean> {
    while (!signal.aborted) {
      if (await this.#isEmpty(signal).catch(() => false)) return true;
      await setTimeout(250);
    }
    return false;
  }

  async stop(): Promise<void> {
    this.#isStopping = true;
    await Promise.allSettled(this.#members.flatMap(({ restarting }) => restarting ?? []));
    await Promise.all(this.#members.map(({ process }) => process.kill("SIGKILL")));
  }

  async #crash(member: Member | undefined, meanwhile?: () => Promise<unknown>): Promise<void> {
    if (!member || this.#isStopping) return;
    this.kills += 1;
    member.restarting = member.process.kill("SIGKILL").then(async () => {
      await meanwhile?.();
      member.process = await spawnApp(member.env);
      member.restarting = undefined;
    });
    await member.restarting;
  }

  async #isEmpty(signal: AbortSignal): Promise<boolean> {
    const [first] = this.#members;
    if (!first) return true;
    const headers = { authorization: `Bearer ${this.#adminToken}` };
    const metrics = await (await fetch(`${first.process.url}/metrics`, { headers, signal })).text();
    const depths = [...metrics.matchAll(DEPTH)];
    return depths.length > 0 && depths.every(([, depth]) => depth === "0");
  }
}
