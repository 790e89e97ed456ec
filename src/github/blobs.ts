import pLimit from "p-limit";
import { z } from "zod";
import { blobId } from "../files/snapshot.ts";
import type { BlobCache } from "./blob-cache.ts";
import { absentOn, type Purpose } from "./failures.ts";
import { GitHubFailure, type RepoName } from "./github.ts";
import type { Remote } from "./remote.ts";

export interface BlobRef {
  readonly id: string;
  readonly size: number;
}

const BLOBS_PER_QUERY = 100;
/** GitHub ends a query that takes over ten seconds. */
const BYTES_PER_QUERY = 4 * 1024 * 1024;
const PARALLEL_REQUESTS = 5;

const blobReply = z.object({ oid: z.string(), byteSize: z.number(), text: z.string().nullable() });
const queryReply = z.object({ repository: z.record(z.string(), z.unknown()) });

/** A repository's file contents, fetched in bulk and checked against their ids. */
export class Blobs {
  readonly #limit = pLimit(PARALLEL_REQUESTS);
  readonly #name: RepoName;
  readonly #purpose: Purpose;
  #hasGraphql = true;

  constructor(
    private readonly remote: Remote,
    private readonly cache: BlobCache,
  ) {
    this.#name = { owner: remote.at.owner, name: remote.at.repo };
    this.#purpose = { to: `read files from ${remote.title}`, needs: "Contents: read" };
  }

  /** Contents by id, for every one of `blobs`. */
  async read(blobs: readonly BlobRef[]): Promise<Map<string, Uint8Array>> {
    const distinct = new Map(blobs.map((blob) => [blob.id, blob]));
    const held = await this.cache.get(this.#name, [...distinct.keys()]);
    const missing = [...distinct.values()].filter(({ id }) => !held.has(id));
    const fetched = await Promise.all(
      batches(missing).map(async (batch) => {
        const ids = batch.map(({ id }) => id);
        const replies = await this.#query("oid", ids);
        return this.#complete(ids.map((id, at) => ({ id, text: replies?.[at]?.text })));
      }),
    );
    return new Map([...held, ...fetched.flatMap((contents) => [...contents])]);
  }

  /** Reads files whose ids are not known. Undefined when GraphQL is refused, since REST needs the ids. */
  async readByPath(
    revision: string,
    paths: readonly string[],
    maxBytes: number,
  ): Promise<Map<string, Uint8Array | "too-large"> | undefined> {
    const found = new Map<string, Uint8Array | "too-large">();
    await Promise.all(
      batches(paths.map((path) => ({ path, size: 0 }))).map(async (batch) => {
        const replies = await this.#query(
          "expression",
          batch.map(({ path }) => `${revision}:${path}`),
        );
        const files = batch.flatMap(({ path }, at) => {
          const reply = replies?.[at];
          return reply ? [{ path, id: reply.oid, text: reply.text, fits: reply.byteSize <= maxBytes }] : [];
        });
        const contents = await this.#complete(files.filter(({ fits }) => fits));
        for (const { path, id } of files) found.set(path, contents.get(id) ?? "too-large");
      }),
    );
    return this.#hasGraphql || paths.length === 0 ? found : undefined;
  }

  /** A reply for each value, undefined where it is not a blob. No replies when GraphQL is refused. */
  #query(
    by: "oid" | "expression",
    values: string[],
  ): Promise<(z.infer<typeof blobReply> | undefined)[] | undefined> {
    const type = by === "oid" ? "GitObjectID" : "String";
    const variables = Object.fromEntries(values.map((value, at) => [`b${at}`, value]));
    const aliases = Object.keys(variables);
    const query = `query ($owner: String!, $name: String!, ${aliases.map((b) => `$${b}: ${type}!`).join(", ")}) {
      repository(owner: $owner, name: $name) {
        ${aliases.map((b) => `${b}: object(${by}: $${b}) { ... on Blob { oid byteSize text } }`).join("\n")}
      }
    }`;
    return this.#limit(async () => {
      if (!this.#hasGraphql) return undefined;
      const reply = await this.remote.api
        .query(this.#purpose, query, { ...this.#name, ...variables })
        .catch(absentOn());
      const objects = queryReply.safeParse(reply).data?.repository;
      if (!objects) this.#hasGraphql = false;
      return objects && aliases.map((alias) => blobReply.safeParse(objects[alias]).data);
    });
  }

  /** GraphQL omits binary files, cuts long ones and transcodes others. The id shows each of those. */
  async #complete(blobs: readonly { id: string; text?: string | null }[]): Promise<Map<string, Uint8Array>> {
    const contents = new Map<string, Uint8Array>();
    const doubtful = new Set<string>();
    for (const { id, text } of blobs) {
      const bytes = Buffer.from(text ?? "");
      if (blobId(bytes) === id) contents.set(id, bytes);
      else doubtful.add(id);
    }
    const held = await this.cache.get(this.#name, [...doubtful]);
    await this.#limit.map(doubtful, async (id) =>
      contents.set(id, held.get(id) ?? (await this.#download(id))),
    );
    await this.cache.put(this.#name, contents);
    return contents;
  }

  async #download(id: string): Promise<Uint8Array> {
    const { api, at, title } = this.remote;
    const { data } = await api.call(this.#purpose, (request) =>
      request("GET /repos/{owner}/{repo}/git/blobs/{file_sha}", { ...at, file_sha: id }),
    );
    const bytes = Buffer.from(data.content, "base64");
    if (blobId(bytes) === id) return bytes;
    throw new GitHubFailure(
      "unavailable",
      `GitHub is failing: a file from ${title} arrived damaged. Ask again.`,
    );
  }
}

function batches<T extends { readonly size: number }>(items: readonly T[]): T[][] {
  const all: T[][] = [];
  let bytes = 0;
  for (const item of items) {
    const last = all.at(-1);
    bytes += item.size;
    if (last && last.length < BLOBS_PER_QUERY && bytes <= BYTES_PER_QUERY) {
      last.push(item);
    } else {
      all.push([item]);
      bytes = item.size;
    }
  }
  return all;
}
