import { mayShow } from "../docs-repository.ts";
import { pullUrl } from "../report/links.ts";
import type { Reply } from "../respond.ts";
import type { CommandContext } from "./context.ts";

/**
 * For a reply that could quote the source. Where that is private and the comment's repository is not, the reply
 * goes on the source pull request, and a pointer to it is returned.
 */
export async function confide(
  reply: Required<Reply>,
  { source, here, pull, request, conversation }: CommandContext,
): Promise<Reply> {
  if (mayShow(source, here)) return reply;
  const occasion = `This answers a comment on ${pullUrl(here, request.pull)}, which is public.`;
  await conversation.tell({ comments: source.comments, pull }, `${occasion}\n\n${reply.text}`);
  return {
    ...reply,
    text: `The source repository is private, so my answer is there: ${pullUrl(source, pull)}`,
  };
}
