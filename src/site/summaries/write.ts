import { isDeepStrictEqual } from "node:util";
import { dump } from "js-yaml";
import { Failure } from "../../failure.ts";
import type { FileWrite } from "../../files/snapshot.ts";
import { formatBytes, LIMITS } from "../../limits.ts";
import { isMapping, parseYaml, type YamlDocument } from "../../text/yaml.ts";
import { CACHE_VERSION, type Summaries, type SummaryCache } from "./cache.ts";

type Mapping = Readonly<Record<string, unknown>>;

interface Contents extends Mapping {
  readonly cache_refreshed_at: string | undefined;
  readonly files: Mapping;
}

/** The file with these summaries in it. The same summaries always give the same bytes. */
export function withSummaries({ path, text = "" }: SummaryCache, updates: Summaries): FileWrite {
  const document = parseYaml(text, path);
  const before = mappingOf(document.value);
  const files = [...new Map([...Object.entries(mappingOf(before.files)), ...updates])];
  const times = [...updates.values()].flatMap((summary) => summary.description_updated_at ?? []);
  const contents = {
    version: CACHE_VERSION,
    ...before,
    cache_refreshed_at: times.sort().at(-1),
    files: Object.fromEntries(files.sort(byPath)),
  };
  const spliced = splice(text, document, contents, updates);
  // Flow style, or an anchor in a replaced entry, cannot be edited line by line.
  const written = spliced !== undefined && holds(spliced, contents) ? spliced : yamlOf(contents);
  if (Buffer.byteLength(written) > LIMITS.summaryCacheBytes) {
    throw new Failure(
      `\`${path}\` would pass its limit of ${formatBytes(LIMITS.summaryCacheBytes)}. Remove old entries.`,
    );
  }
  return { path, text: written };
}

/** Replaces the lines of the changed entries and of the time, and keeps every other line. */
function splice(
  text: string,
  document: YamlDocument,
  contents: Contents,
  updates: Summaries,
): string | undefined {
  const ending = text.includes("\r\n") ? "\r\n" : "\n";
  const lines = (text.endsWith("\n") ? text : text + ending).split(/(?<=\n)/);
  const render = (value: Mapping, indent: string): string =>
    yamlOf(value)
      .replace(/^(?=.)/gm, indent)
      .replaceAll("\n", ending);

  const starts = Object.keys(contents.files)
    .flatMap((page) => {
      const line = document.lineOf(["files", page]);
      return line === undefined ? [] : { page, start: line - 1 };
    })
    .sort((a, b) => a.start - b.start);
  const first = starts[0]?.start;
  if (first === undefined) return undefined;
  const indent = /^ */.exec(lines[first] ?? "")?.[0] ?? "";
  const nextKey = lines.findIndex((line, index) => index > first && /^[^\s#]/.test(line));
  const end = nextKey === -1 ? lines.length : nextKey;

  const blocks = new Map(
    starts.map(({ page, start }, index) => [page, lines.slice(start, starts[index + 1]?.start ?? end)]),
  );
  const isAside = new RegExp(`^(?: {0,${indent.length}}#|\\s*$)`);
  for (const [page, summary] of updates) {
    const old = blocks.get(page) ?? [];
    const asides = old.slice(old.findLastIndex((line) => !isAside.test(line)) + 1);
    blocks.set(page, [render({ [page]: summary }, indent), ...asides]);
  }

  const entries = [...blocks].sort(byPath).flatMap(([, block]) => block);
  const spliced = [...lines.slice(0, first), ...entries, ...lines.slice(end)].join("");
  const time = render({ cache_refreshed_at: contents.cache_refreshed_at }, "");
  const timeLine = /(?<=^\uFEFF?)cache_refreshed_at:.*\r?\n/m;
  return timeLine.test(spliced) ? spliced.replace(timeLine, () => time) : spliced + time;
}

function holds(text: string, contents: Contents): boolean {
  try {
    return isDeepStrictEqual(parseYaml(text, "").value, contents);
  } catch (error) {
    if (error instanceof Failure) return false;
    throw error;
  }
}

function yamlOf(value: Mapping): string {
  return dump(value, { lineWidth: -1, noRefs: true, skipInvalid: true });
}

function mappingOf(value: unknown): Mapping {
  return isMapping(value) ? value : {};
}

function byPath([a]: readonly [string, unknown], [b]: readonly [string, unknown]): number {
  return a < b ? -1 : 1;
}
