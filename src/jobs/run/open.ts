import type { Repository } from "../../github/github.ts";
import type { LoadedSettings } from "../../settings/load.ts";
import { withRules } from "../configuration.ts";
import type { Conversation } from "../conversation.ts";
import { openDocs } from "../docs-repository.ts";
import { mayName } from "../report/readers.ts";
import { progressReply } from "../report/replies.ts";
import type { Services } from "../services.ts";
import type { DocRequest, Observer } from "./request.ts";

/** What every request for docs starts from, once its asker is known to have write access to the source. */
export async function openRequest(
  source: Repository,
  loaded: LoadedSettings,
  asker: string | undefined,
  services: Services,
): Promise<Omit<DocRequest, "id" | "cause" | "pullNumber" | "branches">> {
  const [configuration, docs] = await Promise.all([
    withRules(loaded, source.snapshot(source.defaultBranch)),
    openDocs(source, loaded.settings, asker, services),
  ]);
  return { ...configuration, source, docs, asker };
}

export function showingProgress(conversation: Conversation, request: DocRequest): Observer {
  return {
    onAccepted: () => conversation.acknowledge(progressReply("narrative")),
    onStep(step, branch) {
      const isNamed = request.branches.join() !== branch && mayName(branch, request);
      conversation.showProgress(progressReply(step, isNamed ? branch : undefined));
    },
  };
}
