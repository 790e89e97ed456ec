import { pino, type Logger } from "pino";
import { messageOf } from "../failure.ts";
import { redactSecrets } from "../text/secrets.ts";

/** JSON lines, in which outside text cannot become one of the runner's commands. */
export function createLog(secrets: readonly string[]): Logger {
  const clean = (_key: string, value: unknown): unknown =>
    typeof value === "string" ? redactSecrets(value, secrets) : value;
  return pino(
    {
      base: undefined,
      timestamp: false,
      formatters: { level: (level) => ({ level }) },
      serializers: { err: (error: unknown) => (error instanceof Error ? error.stack : messageOf(error)) },
      hooks: {
        streamWrite: (line) => `${JSON.stringify(JSON.parse(line, clean)).replaceAll("##[", "## [")}\n`,
      },
    },
    process.stdout,
  );
}

/** Shows on the workflow run's summary page, and fails the step. */
export function failStep(message: string, secrets: readonly string[]): void {
  console.log(`::error::${redactSecrets(message, secrets).replace(/[%\r\n]/g, encodeURIComponent)}`);
  process.exitCode = 1;
}
