import { readOperator, variable, type Environment, type Operator } from "../../jobs/operator.ts";
import { readServerOptions, type ServerOptions } from "../options.ts";
import { choosePort } from "../serve.ts";
import { attempt, ok, warning, worstOf, type Result } from "./result.ts";

interface Variables {
  readonly result: Result;
  readonly operator?: Operator;
  readonly options?: ServerOptions;
}

const DRY_RUN = warning(
  "DOCNERD_DRY_RUN is on, so docNerd posts no reply and opens no docs PR.",
  "Unset it when the trial is over.",
);

export async function checkVariables(env: Environment): Promise<Variables> {
  const fine = ok("Those that are set are valid.");
  const port = variable(env, "PORT");
  const [operator, options, listening] = await Promise.all([
    attempt(() => ({ result: fine, value: readOperator(env) })),
    attempt(() => ({ result: fine, value: readServerOptions(env) })),
    attempt(async () => ({ result: fine, value: port && (await choosePort(port, "127.0.0.1")) })),
  ]);
  const writes = operator.value?.isDryRun ? DRY_RUN : fine;
  return {
    result: worstOf([operator.result, options.result, listening.result, writes]) ?? fine,
    operator: operator.value,
    options: options.value,
  };
}
