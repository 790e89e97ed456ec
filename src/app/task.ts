import { z } from "zod";

const repo = z.object({ owner: z.string(), name: z.string() });

/** What a stored job asks for. Jobs outlive an upgrade, so a field may be added only as optional. */
export const Task = z.discriminatedUnion("kind", [
  z.object({
    kind: z.literal("comment"),
    repo,
    pull: z.number(),
    comment: z.object({ id: z.number(), author: z.string(), body: z.string() }),
  }),
  z.object({ kind: z.literal("prepare"), repo }),
]);

export type Task = z.output<typeof Task>;
