import { mkdirSync, writeFileSync } from "node:fs";
import { dirname, join } from "node:path";
import { Failure, messageOf } from "../../failure.ts";
import type { FileWrite } from "../../files/snapshot.ts";
import type { Proposal } from "../../pipeline/proposal.ts";

const NARRATIVE_PATH = ".docnerd/pr_change_narrative.md";

export function saveFiles(folder: string, writes: readonly FileWrite[]): void {
  for (const { path, text } of writes) {
    const file = join(folder, path);
    try {
      mkdirSync(dirname(file), { recursive: true });
      writeFileSync(file, text);
    } catch (error) {
      throw new Failure(`"${file}" cannot be written. Check its permissions. (${messageOf(error)})`);
    }
  }
}

/** Keeps a model's narrative in the working directory, where the earlier docNerd kept it. */
export function saveNarrative({ narrative, receipt }: Proposal): void {
  if (receipt.calls === 0) return;
  const changes = narrative.changes.map(({ id, summary }) => `${id}. ${summary}\n`).join("");
  saveFiles(".", [{ path: NARRATIVE_PATH, text: `${narrative.markdown}\n\n${changes}` }]);
}
