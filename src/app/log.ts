import { getTransformStream } from "@probot/pino";
import { pino, stdSerializers, type Logger } from "pino";
import { variable, type Environment } from "../jobs/operator.ts";
import { redactSecrets } from "../text/secrets.ts";

/** Probot's log formats, with secrets removed from every line, whoever wrote it. */
export async function createLog(env: Environment, secrets: readonly string[]): Promise<Logger> {
  const format = variable(env, "LOG_FORMAT") ?? (env.NODE_ENV === "production" ? "json" : "pretty");
  const stream = await getTransformStream({
    logFormat: format === "pretty" ? "pretty" : "json",
    logLevelInString: env.LOG_LEVEL_IN_STRING === "true",
    sentryDsn: variable(env, "SENTRY_DSN"),
  });
  stream.on("data", (line: Buffer | string) => process.stdout.write(line));
  // A line is JSON, in which a secret with quotes or line breaks is spelled differently.
  const spellings = secrets.flatMap((secret) => [secret, JSON.stringify(secret).slice(1, -1)]);
  return pino(
    {
      level: variable(env, "LOG_LEVEL") ?? "info",
      messageKey: variable(env, "LOG_MESSAGE_KEY") ?? "msg",
      serializers: { err: describeError },
      hooks: { streamWrite: (line) => redactSecrets(line, spellings) },
    },
    stream,
  );
}

/** A client's errors carry whole requests and payloads, which belong in no log. */
function describeError(error: unknown): unknown {
  if (!(error instanceof Error)) return error;
  const { type, message, stack } = stdSerializers.err(error);
  return { type, message, stack };
}
