import { printJson } from "../../src/cli/terminal.ts";
import { Failure } from "../../src/failure.ts";
import { measureCost } from "./measure.ts";
import type { CostCase } from "./repositories.ts";

const COLUMNS = ["modelCalls", "inputChars", "outputChars", "editOutputChars", "githubRequests"];

export async function benchCost(
  options: CostCase & { readonly delay: string; readonly json?: boolean },
): Promise<void> {
  if (!/^\d+$/.test(options.delay))
    throw new Failure(`--delay is "${options.delay}". Give it milliseconds, such as 2000.`);
  const delayMs = Number(options.delay);
  const costs = await measureCost(options, delayMs);
  if (options.json) printJson(costs);
  else console.table(costs, delayMs > 0 ? [...COLUMNS, "timeRatio"] : COLUMNS);
}
