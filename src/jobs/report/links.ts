import type { Repository } from "../../github/github.ts";

export function pullUrl({ url }: Repository, pull: number): string {
  return `${url}/pull/${pull}`;
}

/** The address of a file at a commit, safe inside a link's parentheses. */
export function blobUrl(repository: string, commit: string, path: string): string {
  const encoded = encodeURI(path).replace(/[()#?]/g, (char) => `%${char.charCodeAt(0).toString(16)}`);
  return `${repository}/blob/${commit}/${encoded}`;
}
