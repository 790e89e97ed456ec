import type { Grant, Installation, Registration } from "../../github/registration.ts";
import type { Settings } from "../../settings/schema.ts";
import { readNeeds, type Need } from "./needs.ts";
import { listed, ok, problem, warning, worstOf, type Result } from "./result.ts";

/** Whether the App asks for all of one kind that `app.yml` does. */
export function checkAsked(kind: Need["kind"], app: Registration, settings: readonly Settings[]): Result {
  const lacking = readNeeds().filter((need) => need.kind === kind && !need.isMetBy(app));
  const titles = listed(lacking.map(({ title }) => `"${title}"`));
  const repair =
    kind === "permission"
      ? `Grant ${titles} under Permissions & events in the App's settings. Then accept the change on each installation.`
      : `Subscribe to ${titles} under Permissions & events in the App's settings.`;
  return (
    worstOf(lacking.map((need) => weigh(need, app, settings, repair))) ??
    ok(`The App has every ${kind} that docNerd uses.`)
  );
}

/** Undefined when an installation has accepted all that the App asks for. */
export function checkAccepted(
  installation: Installation,
  app: Registration,
  settings: readonly Settings[],
): Result | undefined {
  const pending = readNeeds().filter((need) => need.isMetBy(app) && !need.isMetBy(installation));
  const repair = `The App asks for more than this installation has accepted. An owner of the account can accept at ${installation.url}`;
  return worstOf(pending.map((need) => weigh(need, installation, settings, repair)));
}

function weigh(
  { kind, title, optional }: Need,
  held: Grant,
  settings: readonly Settings[],
  repair: string,
): Result {
  const without = `Without the "${title}" ${kind}`;
  if (!optional) return problem(`${without}, docNerd cannot turn a comment into a docs PR.`, repair);
  return settings.some((each) => optional.isUsed(each, held))
    ? problem(`${without}, ${optional.loss}. The settings rely on it.`, repair)
    : warning(`${without}, ${optional.loss}.`, repair);
}
