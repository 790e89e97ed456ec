import { LRUCache } from "lru-cache";
import { fullName, type RepoName } from "./github.ts";

/** File contents by git blob id. Scoped by repository, so that an id alone never opens private content. */
export interface BlobCache {
  /** Ids that are not held are absent from the result. */
  get(repo: RepoName, ids: readonly string[]): Promise<Map<string, Uint8Array>>;
  put(repo: RepoName, blobs: ReadonlyMap<string, Uint8Array>): Promise<void>;
}

const DEFAULT_MAX_BYTES = 64 * 1024 * 1024;

/** Drops the least recently used blobs past `maxBytes`. */
export function memoryBlobCache(maxBytes = DEFAULT_MAX_BYTES): BlobCache {
  const held = new LRUCache<string, Uint8Array>({
    maxSize: maxBytes,
    sizeCalculation: (bytes, key) => bytes.length + key.length,
  });
  const keyOf = (repo: RepoName, id: string): string => `${fullName(repo)}:${id}`;
  return {
    get(repo, ids) {
      const found = new Map<string, Uint8Array>();
      for (const id of ids) {
        const bytes = held.get(keyOf(repo, id));
        if (bytes) found.set(id, bytes);
      }
      return Promise.resolve(found);
    },
    put(repo, blobs) {
      for (const [id, bytes] of blobs) held.set(keyOf(repo, id), bytes);
      return Promise.resolve();
    },
  };
}
