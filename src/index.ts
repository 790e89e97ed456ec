import type { Probot } from "probot";
import { listen } from "./app/app.ts";
import { readOperator } from "./jobs/operator.ts";

export { parseCommand, type Command } from "./commands/parse.ts";

/** The Probot app, for a server of your own. `docnerd serve` is the usual way to run it. */
export default function docNerd(probot: Probot): void {
  listen(probot, readOperator(process.env));
}
