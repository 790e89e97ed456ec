import { Failure } from "../failure.ts";
import { variable, type Environment } from "../jobs/operator.ts";

/** How the server keeps and works through its jobs. */
export interface ServerOptions {
  readonly dataDir: string;
  readonly databaseUrl?: string;
  readonly adminToken?: string;
  /** Jobs at once in this process. With none, it only receives. */
  readonly workers: number;
  /** Model calls at once, over every process. */
  readonly modelConcurrency: number;
  readonly deadlineMs: number;
  /** The wait before a job's second attempt. It doubles with each. */
  readonly retryMs: number;
  /** How often GitHub is asked for failed deliveries. Never, at zero. */
  readonly recoveryMs: number;
}

/** Longer than this, a timer overflows and fires at once. */
const MAX_SECONDS = 2_000_000;

export function readServerOptions(env: Environment): ServerOptions {
  function read(name: string, fallback: number, isValid: (value: number) => boolean, wanted: string): number {
    const text = variable(env, name);
    const value = text === undefined ? fallback : Number(text);
    if (isValid(value)) return value;
    throw new Failure(`${name} is "${text ?? ""}". Set it to ${wanted}, such as ${fallback}.`);
  }
  const whole = (name: string, fallback: number, least: number): number =>
    read(
      name,
      fallback,
      (value) => Number.isInteger(value) && value >= least,
      `a whole number from ${least}`,
    );
  const milliseconds = (name: string, fallback: number, least = 0): number =>
    Math.round(
      1000 *
        read(
          name,
          fallback,
          (value) => value >= least && value <= MAX_SECONDS,
          `a number of seconds from ${least}`,
        ),
    );

  return {
    dataDir: variable(env, "DOCNERD_DATA_DIR") ?? ".docnerd",
    databaseUrl: variable(env, "DATABASE_URL"),
    adminToken: variable(env, "DOCNERD_ADMIN_TOKEN"),
    workers: whole("DOCNERD_WORKERS", 4, 0),
    modelConcurrency: whole("DOCNERD_MODEL_CONCURRENCY", 8, 1),
    deadlineMs: milliseconds("DOCNERD_DEADLINE_SECONDS", 1800, 1),
    retryMs: milliseconds("DOCNERD_RETRY_SECONDS", 10),
    recoveryMs: milliseconds("DOCNERD_RECOVERY_SECONDS", 300),
  };
}
