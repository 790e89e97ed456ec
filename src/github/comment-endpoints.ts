import type { Client } from "./api.ts";
import type { Remote } from "./remote.ts";

type Request = Client["request"];

interface CommentData {
  readonly id: number | bigint;
  readonly user: { readonly login: string } | null;
  readonly body?: string;
}

/** The requests for one kind of comment. */
export interface CommentEndpoints {
  list(
    request: Request,
    pull: number,
    page: { page: number; per_page: number },
  ): Promise<{ data: readonly CommentData[]; headers: { link?: string } }>;
  create(request: Request, pull: number, body: string): Promise<{ data: CommentData }>;
  edit(request: Request, id: number, body: string): Promise<unknown>;
  remove(request: Request, id: number): Promise<unknown>;
}

export function conversationEndpoints({ at }: Remote): CommentEndpoints {
  return {
    list: (request, issue_number, page) =>
      request("GET /repos/{owner}/{repo}/issues/{issue_number}/comments", { ...at, ...page, issue_number }),
    create: (request, issue_number, body) =>
      request("POST /repos/{owner}/{repo}/issues/{issue_number}/comments", { ...at, issue_number, body }),
    edit: (request, comment_id, body) =>
      request("PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", { ...at, comment_id, body }),
    remove: (request, comment_id) =>
      request("DELETE /repos/{owner}/{repo}/issues/comments/{comment_id}", { ...at, comment_id }),
  };
}

export function threadEndpoints({ at }: Remote, firstComment: number): CommentEndpoints {
  return {
    // GitHub lists the review comments of all threads together.
    async list(request, pull_number, page) {
      const { data, headers } = await request("GET /repos/{owner}/{repo}/pulls/{pull_number}/comments", {
        ...at,
        ...page,
        pull_number,
      });
      return { data: data.filter(({ in_reply_to_id }) => Number(in_reply_to_id) === firstComment), headers };
    },
    create: (request, pull_number, body) =>
      request("POST /repos/{owner}/{repo}/pulls/{pull_number}/comments/{comment_id}/replies", {
        ...at,
        pull_number,
        comment_id: firstComment,
        body,
      }),
    edit: (request, comment_id, body) =>
      request("PATCH /repos/{owner}/{repo}/pulls/comments/{comment_id}", { ...at, comment_id, body }),
    remove: (request, comment_id) =>
      request("DELETE /repos/{owner}/{repo}/pulls/comments/{comment_id}", { ...at, comment_id }),
  };
}
