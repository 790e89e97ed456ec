import type { Change, ChangedFile } from "../change/change.ts";
import { retiredName, type Fact } from "../change/facts/fact.ts";
import { hunksOf, type PatchLine } from "../change/patch.ts";
import { queryOf, type Query } from "./bm25.ts";
import type { Term, TermReader } from "./terms.ts";

/** The parts of a change. Each is scored apart, so that a long diff cannot drown a short title. */
export interface Queries {
  readonly title: Query;
  /** The terms of the title that the changed lines or the paths bear out. */
  readonly topic: Query;
  readonly body: Query;
  readonly narrative: Query;
  readonly paths: Query;
  readonly diff: Query;
  readonly added: Query;
  /** What the added source lines say that the lines around them, and those they replace, do not. */
  readonly novel: Query;
  /** The unchanged lines around the changes: the docs already know these words, unlike the new ones. */
  readonly context: Query;
  readonly facts: Query;
  /** The exact names of what was there before and is now gone or different. */
  readonly altered: Query;
}

type FileTerms = Readonly<Record<PatchLine["kind"], readonly Term[]>> & { readonly isSource: boolean };

/** Patches past these bounds are data, and cost time without telling more. */
const MAX_PATCH_CHARACTERS = 100_000;
const MAX_FILES = 300;
/** Keeps a patch of two words from counting for as much as a whole file. */
const LEAST_FILE_TERMS = 20;

export function queriesOf(change: Change, narrative: string, reader: TermReader): Queries {
  const read = (lines: readonly string[]): Query => queryOf(reader.readLines(lines));
  const written = change.files.filter(isWrittenByHand).slice(0, MAX_FILES);
  const files = written.map((file) => termsOfFile(file, reader));
  const sources = files.filter(({ isSource }) => isSource);

  const title = read([change.title]);
  const paths = read(written.map(({ path }) => path));
  const added = queryOf(joined(files, "added"));
  const removed = new Set(joined(files, "removed"));
  const known = new Set(joined(sources, "removed", "context"));
  const altered = namesOf(change.facts.filter(({ event }) => event !== "added"));
  return {
    title,
    topic: new Map([...title].filter(([term]) => added.has(term) || removed.has(term) || paths.has(term))),
    body: read([change.body, ...change.commitMessages].flatMap((text) => text.split("\n"))),
    narrative: read(narrative.split("\n")),
    paths,
    diff: queryOf(joined(files, "added", "removed", "context")),
    added,
    novel: queryOf(joined(sources, "added").filter((term) => !known.has(term))),
    context: evenly(files.map(({ context }) => queryOf(context))),
    facts: read(namesOf(change.facts)),
    altered: queryOf(altered.flatMap((name) => reader.lastWhole(name) ?? [])),
  };
}

/** The names under which the docs may know what changed, most telling first. */
export function namesOf(facts: readonly Fact[]): string[] {
  return [...new Set(facts.flatMap((fact) => [retiredName(fact) ?? fact.name, fact.name]))];
}

export function isSource({ role }: ChangedFile): boolean {
  return role === "relevant" || role === "source";
}

function isWrittenByHand({ role }: ChangedFile): boolean {
  return role !== "generated" && role !== "lock";
}

function termsOfFile(file: ChangedFile, reader: TermReader): FileTerms {
  const terms: Record<PatchLine["kind"], Term[]> = { added: [], removed: [], context: [] };
  for (const { heading, lines } of hunksOf(file.patch.slice(0, MAX_PATCH_CHARACTERS))) {
    reader.read(heading, terms.context);
    for (const { kind, text } of lines) reader.read(text, terms[kind]);
  }
  return { ...terms, isSource: isSource(file) };
}

function joined(files: readonly FileTerms[], ...kinds: readonly PatchLine["kind"][]): Term[] {
  return new Array<Term>().concat(...files.flatMap((file) => kinds.map((kind) => file[kind])));
}

/** Sums queries so that each has a like say, whatever its length. */
function evenly(queries: readonly Query[]): Query {
  const sum = new Map<Term, number>();
  for (const query of queries) {
    const length = Math.sqrt(query.size + LEAST_FILE_TERMS);
    for (const [term, weight] of query) sum.set(term, (sum.get(term) ?? 0) + weight / length);
  }
  return sum;
}
