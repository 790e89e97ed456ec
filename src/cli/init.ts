import { parseDocsRepo } from "../jobs/local/init-settings.ts";
import { planInit } from "../jobs/local/init.ts";
import { saveFiles } from "../jobs/local/save.ts";
import { EXIT, printSection, warn, type Exit } from "./terminal.ts";

export async function initCommand(dir: string, { docsRepo }: { docsRepo?: string }): Promise<Exit> {
  const plan = await planInit(dir, docsRepo === undefined ? undefined : parseDocsRepo(docsRepo));
  saveFiles(dir, plan.writes);
  const written = plan.writes.map(({ path }) => path);
  printSection("Wrote", written);
  printSection("Kept", plan.kept);
  printSection("Next", [
    "Edit the settings and rules to taste, and commit them to the default branch.",
    "Run `docnerd doctor` where the App runs, to check the set-up.",
    `Comment \`${plan.triggerPhrase} <branch>\` on a pull request.`,
  ]);
  warn(plan.warnings);
  return EXIT.fine;
}
