import type { Repository } from "../../github/github.ts";

/** What a note on a docs PR can be about. Each has one comment at most, which goes when it stops being true. */
type Topic = "source" | "update" | "conflict" | "withdrawn" | "trouble";

export interface Notes {
  /** Posts the note or edits it in place. With no text, deletes it. */
  set(topic: Topic, text?: string): Promise<void>;
  has(topic: Topic): Promise<boolean>;
}

export function notesOn({ comments }: Repository, docsPull: number): Notes {
  return {
    async set(topic, text) {
      await (text === undefined ? comments.remove(docsPull, topic) : comments.post(docsPull, topic, text));
    },
    has: async (topic) => (await comments.find(docsPull, topic)) !== undefined,
  };
}
