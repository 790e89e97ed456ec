import { z } from "zod";
import { timestamp } from "../git/commits.ts";
import { bodyOf, type Call, checkLength, invalid } from "../route.ts";
import type { Comment } from "../state.ts";

const Text = z.object({ body: z.string() });

export function commentText(call: Call, resource: string): string {
  const { body } = bodyOf(call, Text);
  if (body.trim() === "") throw invalid(resource, { field: "body", message: "Body cannot be blank" });
  checkLength(resource, "Body", body);
  return body;
}

export function changedSince<T extends Comment>(
  { url }: Call,
  resource: string,
  comments: readonly T[],
): T[] {
  const since = Date.parse(url.searchParams.get("since") ?? timestamp(0));
  if (Number.isNaN(since)) throw invalid(resource, { field: "since" });
  return comments.filter(({ updatedAt }) => Date.parse(updatedAt) >= since);
}
