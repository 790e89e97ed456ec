import { truncate } from "./truncate.ts";
import type { CommentEndpoints } from "./comment-endpoints.ts";
import { absentOn, isRefusal, type Purpose } from "./failures.ts";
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

/** One listing finds what earlier runs have posted. From then on, it keeps track of its own writes. */
export class MarkedComments implements Comments {
  readonly #earlier = remembered((pull: number) => this.#list(pull));
  readonly #posted = new Map<string, number>();
  readonly #removed = new Set<number>();
  /** Undefined after an edit whose outcome is not known. */
  readonly #bodies = new Map<number, string | undefined>();

  constructor(
    private readonly remote: Remote,
    private readonly endpoints: CommentEndpoints,
    private readonly ownLogin: () => Promise<string>,
  ) {}

  async post(pull: number, key: string, body: string, { isNew = false } = {}): Promise<number> {
    const [id] = await this.#idsOf(pull, key, isNew);
    if (id === undefined) return this.#create(pull, key, body);
    try {
      if (this.#bodies.get(id) !== marked(body, key)) await this.edit(id, key, body);
      return id;
    } catch (error) {
      // Someone has deleted it meanwhile.
      if (!isRefusal(error, 404)) throw error;
      this.#removed.add(id);
      return this.#create(pull, key, body);
    }
  }

  async edit(id: number, key: string, body: string): Promise<void> {
    const { api, title } = this.remote;
    const text = marked(body, key);
    this.#bodies.set(id, undefined);
    await api.call(writing(`edit my comment in ${title}`), (request) =>
      this.endpoints.edit(request, id, text),
    );
    this.#bodies.set(id, text);
  }

  async find(pull: number, key: string): Promise<number | undefined> {
    return (await this.#idsOf(pull, key))[0];
  }

  async remove(pull: number, key: string): Promise<void> {
    const { api, title } = this.remote;
    for (const id of await this.#idsOf(pull, key)) {
      await api
        .call(writing(`delete my comment on ${title}#${pull}`), (request) =>
          this.endpoints.remove(request, id),
        )
        .catch(absentOn(404));
      this.#removed.add(id);
    }
  }

  async #create(pull: number, key: string, body: string): Promise<number> {
    const { api, title } = this.remote;
    const text = marked(body, key);
    const id = await api.writeOnce(
      writing(`comment on ${title}#${pull}`),
      async (request) => {
        const id = Number((await this.endpoints.create(request, pull, text)).data.id);
        this.#bodies.set(id, text);
        return id;
      },
      async () => (await this.#ownAmong(await this.#list(pull), key))[0],
    );
    this.#posted.set(`${pull} ${key}`, id);
    return id;
  }

  async #idsOf(pull: number, key: string, isNew = false): Promise<number[]> {
    const posted = this.#posted.get(`${pull} ${key}`);
    if (posted !== undefined && !this.#removed.has(posted)) return [posted];
    return isNew ? [] : this.#ownAmong(await this.#earlier(pull), key);
  }

  /** Anyone can type or quote a marker, so it counts only in our own comments. */
  async #ownAmong(comments: readonly MarkedComment[], key: string): Promise<number[]> {
    const candidates = comments.filter(
      ({ id, marker }) => marker === markerFor(key) && !this.#removed.has(id),
    );
    if (candidates.length === 0) return [];
    const login = await this.ownLogin();
    return candidates.filter(({ author }) => author === login).map(({ id }) => id);
  }

  async #list(pull: number): Promise<MarkedComment[]> {
    const { api, title } = this.remote;
    const comments = await api.allPages(
      { to: `read the comments on ${title}#${pull}`, needs: "Pull requests: read" },
      (request, page) => this.endpoints.list(request, pull, page),
    );
    const found: MarkedComment[] = [];
    for (const { id, user, body = "" } of comments) {
      const marker = MARKER_AT_END.exec(body)?.[0];
      if (!marker) continue;
      found.push({ id: Number(id), author: user?.login, marker });
      // A listing can be overtaken by an edit of ours.
      if (!this.#bodies.has(Number(id))) this.#bodies.set(Number(id), body);
    }
    return found;
  }
}

function writing(to: string): Purpose {
  return { to, needs: "Pull requests: write" };
}

function markerFor(key: string): string {
  return `<!-- docnerd:${key.replace(/[%>\r\n]/g, encodeURIComponent)} -->`;
}

function marked(body: string, key: string): string {
  const tail = `\n\n${markerFor(key)}`;
  return truncate(body, MAX_BODY_LENGTH - tail.length) + tail;
}
