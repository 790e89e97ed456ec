import { mayShow } from "../docs-repository.ts";
import type { Reply } from "../respond.ts";
import type { Exchange } from "./scene.ts";

/**
 * For a reply that could quote the source. Where that is private and the comment's place is not, the reply
 * goes on the source pull request, and a pointer to it is returned.
 */
export async function confide(
  reply: Required<Reply>,
  { source, here, pull, request, conversation }: Exchange,
): Promise<Reply> {
  if (mayShow(source, here)) return reply;
  const occasion = `This answers a comment on ${here.url}/pull/${request.pull}, which is public.`;
  await conversation.tell({ comments: source.comments, pull }, `${occasion}\n\n${reply.text}`);
  return {
    ...reply,
    text: `The source repository is private, so my answer is there: ${source.url}/pull/${pull}`,
  };
}
