import { MAX_BODY_LENGTH, type Comments } from "./github.ts";
import { remembered } from "./remembered.ts";
import type { Remote } from "./remote.ts";

interface MarkedComment {
  readonly id: number;
  readonly author: string | undefined;
  readonly marker: string;
}

const MARKER_AT_END = /<!-- docnerd:[^>]* -->(?=\s*$)/;

/** Whether a comment ends as docNerd's do. A marker inside a quotation does not count. */
export function isMarked(body: string): boolean {
  const marker = MARKER_AT_END.exec(body);
  return marker !== null && body[marker.index - 1] === "\n";
}

export function commentsOf(remote: Remote, ownLogin: () => Promise<string>): Comments {
  const { api, at, title } = remote;
  // One listing finds what an interrupted run has posted; this connection knows what it posts itself.
  const earlierComments = remembered((pull: number) => listMarked(remote, pull));
  const posted = new Map<string, number>();

  /** Anyone can type or quote a marker, so it counts only in our own comments. */
  async function findOwn(comments: readonly MarkedComment[], key: string): Promise<number | undefined> {
    const candidates = comments.filter(({ marker }) => marker === markerFor(key));
    if (candidates.length === 0) return undefined;
    const login = await ownLogin();
    return candidates.find(({ author }) => author === login)?.id;
  }

  async function edit(id: number, key: string, body: string): Promise<void> {
    await api.call({ to: `edit my comment in ${title}`, needs: "Pull requests: write" }, (request) =>
      request("PATCH /repos/{owner}/{repo}/issues/comments/{comment_id}", {
        ...at,
        comment_id: id,
        body: marked(body, key),
      }),
    );
  }

  async function post(pull: number, key: string, body: string, { isNew = false } = {}): Promise<number> {
    const existing =
      posted.get(`${pull} ${key}`) ?? (await findOwn(isNew ? [] : await earlierComments(pull), key));
    if (existing !== undefined) {
      await edit(existing, key, body);
      return existing;
    }
    const id = await api.writeOnce(
      { to: `comment on ${title}#${pull}`, needs: "Pull requests: write" },
      async (request) => {
        const { data } = await request("POST /repos/{owner}/{repo}/issues/{issue_number}/comments", {
          ...at,
          issue_number: pull,
          body: marked(body, key),
        });
        return Number(data.id);
      },
      async () => findOwn(await listMarked(remote, pull), key),
    );
    posted.set(`${pull} ${key}`, id);
    return id;
  }

  return { post, edit, find: async (pull, key) => findOwn(await earlierComments(pull), key) };
}

async function listMarked({ api, at, title }: Remote, pull: number): Promise<MarkedComment[]> {
  const comments = await api.allPages(
    { to: `read the comments on ${title}#${pull}`, needs: "Pull requests: read" },
    (request, page) =>
      request("GET /repos/{owner}/{repo}/issues/{issue_number}/comments", {
        ...at,
        ...page,
        issue_number: pull,
      }),
  );
  return comments.flatMap(({ id, user, body = "" }) => {
    const marker = MARKER_AT_END.exec(body)?.[0];
    return marker ? [{ id: Number(id), author: user?.login, marker }] : [];
  });
}

function markerFor(key: string): string {
  return `<!-- docnerd:${key.replace(/[%>\r\n]/g, encodeURIComponent)} -->`;
}

/** A body that is too long loses its end, since a refused comment would leave the asker with nothing. */
function marked(body: string, key: string): string {
  const tail = `\n\n${markerFor(key)}`;
  const room = MAX_BODY_LENGTH - tail.length;
  return (body.length > room ? `${body.slice(0, room - 1).replace(/\p{Surrogate}$/u, "")}…` : body) + tail;
}
