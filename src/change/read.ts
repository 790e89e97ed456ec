import type { Snapshot } from "../files/snapshot.ts";
import { LIMITS } from "../limits.ts";
import type { Settings } from "../settings/schema.ts";
import { globMatcher } from "../text/glob.ts";
import {
  FILE_ROLES,
  type Change,
  type ChangedFile,
  type ChangeListing,
  type FileRole,
  type ListedFile,
  type UnreadFile,
} from "./change.ts";
import { extractFacts } from "./facts/extract.ts";
import { makePatch } from "./patch.ts";
import { roleOf } from "./role.ts";

type Contents = Awaited<ReturnType<Snapshot["read"]>>;

/** Files past this many, least relevant first, are known by their patch alone. */
const MAX_WHOLE_FILES = 200;

const BINARY_NAME =
  /\.(png|jpe?g|gif|webp|ico|pdf|zip|gz|tgz|jar|whl|dll|exe|so|dylib|wasm|woff2?|ttf|mp[34])$/i;

/** Reads both sides of the files that matter, and rebuilds the patches that GitHub left out. */
export async function readChange(listing: ChangeListing, settings: Settings["pr_analysis"]): Promise<Change> {
  const isExcluded = globMatcher(settings.exclude);
  const isRelevant = globMatcher(settings.include);
  const classify = (path: string, text?: string): FileRole =>
    isRelevant(path) ? "relevant" : roleOf(path, text);

  const listed = listing.files.map((file) => ({ ...file, role: classify(file.path) }));
  const wanted = byRelevance(listed.filter((file) => !isExcluded(file.path) && needsWholeText(file)));
  const whole = wanted.slice(0, MAX_WHOLE_FILES);
  const [before, after] = await Promise.all([
    listing.before.read(
      whole.filter(({ status }) => status !== "added").map(({ previousPath }) => previousPath),
      LIMITS.sourceFileBytes,
    ),
    listing.after.read(
      whole.filter(({ status }) => status !== "removed").map(({ path }) => path),
      LIMITS.sourceFileBytes,
    ),
  ]);

  const files: ChangedFile[] = [];
  const unread: UnreadFile[] = [];
  for (const file of listing.files) {
    const read = isExcluded(file.path) ? "excluded" : readFile(file, before, after);
    if (typeof read === "string") unread.push({ path: file.path, reason: read });
    else files.push({ ...file, ...read, role: classify(file.path, read.after ?? read.before) });
  }
  const { title, body, labels, commitMessages, unlistedFiles } = listing;
  const ordered = byRelevance(files);
  return {
    title,
    body,
    labels,
    commitMessages,
    files: ordered,
    ...(await extractFacts(ordered)),
    unread,
    unlistedFiles,
  };
}

function byRelevance<File extends { readonly role: FileRole }>(files: readonly File[]): File[] {
  return files.toSorted((a, b) => FILE_ROLES.indexOf(a.role) - FILE_ROLES.indexOf(b.role));
}

function needsWholeText({ path, role, patch }: ListedFile & { role: FileRole }): boolean {
  if (BINARY_NAME.test(path) || role === "lock") return false;
  return role === "relevant" || role === "source" || patch === undefined;
}

function readFile(
  file: ListedFile,
  beforeContents: Contents,
  afterContents: Contents,
): Pick<ChangedFile, "patch" | "before" | "after"> | UnreadFile["reason"] {
  const sides = [
    file.status === "added" ? undefined : beforeContents.get(file.previousPath),
    file.status === "removed" ? undefined : afterContents.get(file.path),
  ];
  const [before, after] = sides.map((content) =>
    content instanceof Uint8Array ? sourceText(content) : undefined,
  );
  if (file.patch !== undefined) return { patch: file.patch, before, after };

  if (BINARY_NAME.test(file.path)) return "binary";
  if (sides.includes("too-large")) return "too-large";
  if (sides.every((content) => content === undefined)) return "did-not-fit";
  const isText = (before !== undefined || !sides[0]) && (after !== undefined || !sides[1]);
  if (!isText) return "binary";
  const patch = makePatch(before ?? "", after ?? "");
  return patch === undefined ? "too-large" : { patch, before, after };
}

/** Source is only read, never written back, so a stray byte in a comment is no reason to skip a file. */
function sourceText(bytes: Uint8Array): string | undefined {
  return bytes.includes(0) ? undefined : new TextDecoder().decode(bytes);
}
