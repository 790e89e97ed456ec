import { Failure } from "../failure.ts";
import { fullName, type GitHub, type RepoName } from "../github/github.ts";
import type { Settings } from "../settings/schema.ts";
import type { Inputs } from "./inputs.ts";

/** The source repository, where each part is reached with the token that is meant for it. */
export function sourceAccounts(
  { token, botToken, operator }: Inputs,
  settings: Settings | undefined,
  withToken: (token: string) => GitHub,
): GitHub {
  const sourceToken = settings?.source_repo.token ?? token;
  const holdsDocs = (repo: RepoName): boolean =>
    (["owner", "name"] as const).every((part) => {
      const wanted = settings?.target_repo[part] ?? operator.targetRepo[part] ?? repo[part];
      return wanted.toLowerCase() === repo[part].toLowerCase();
    });

  return {
    async open(name) {
      const docsToken = holdsDocs(name) ? settings?.target_repo.token : undefined;
      const [repo, asSpeaker] = await Promise.all([
        withToken(docsToken ?? sourceToken).open(name),
        withToken(botToken ?? sourceToken).open(name),
      ]);
      if (repo && asSpeaker)
        return { ...repo, comments: asSpeaker.comments, thread: (first) => asSpeaker.thread(first) };
      throw new Failure(
        `The token that ${asSpeaker ? "does the work" : "replies"} cannot see ${fullName(name)}. Give it access.`,
      );
    },
  };
}
