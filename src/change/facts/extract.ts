import type { ChangedFile } from "../change.ts";
import { patchLines, sideOf, type Side } from "../patch.ts";
import { errorsIn, type LineRange } from "../syntax/errors.ts";
import { languageOf, withTree } from "../syntax/parse.ts";
import { compareDeclarations } from "./declarations/compare.ts";
import type { Declaration } from "./declarations/declaration.ts";
import { enclosuresOf } from "./declarations/enclosures.ts";
import { declarationsIn } from "./declarations/read.ts";
import type { Enclosure, Fact } from "./fact.ts";
import { fallbackFacts } from "./fallback.ts";
import { mostTellingFirst } from "./order.ts";
import { schemaFacts } from "./schemas/schemas.ts";
import { compareSurfaces, surfacesIn } from "./surfaces/surfaces.ts";

export interface Understanding {
  /** Most telling first. */
  readonly facts: readonly Fact[];
  readonly enclosures: readonly Enclosure[];
}

interface SideExtract {
  /** Absent when there is no tree to trust. */
  readonly declarations?: readonly Declaration[];
  readonly surfaces: Readonly<ReturnType<typeof surfacesIn>>;
}

type FileExtract = { readonly file: ChangedFile } & Readonly<Record<Side, SideExtract>>;

const NOTHING: SideExtract = { declarations: [], surfaces: [] };
const UNREAD: SideExtract = { surfaces: [] };

/** A longer file is nearly always a generator's work, and would take longer than all the rest together. */
const MAX_PARSED_LENGTH = 500_000;

export async function extractFacts(files: readonly ChangedFile[]): Promise<Understanding> {
  const fromSchemas: Fact[][] = [];
  const extracts: FileExtract[] = [];
  for (const file of files) {
    const isSource = file.role === "relevant" || file.role === "source";
    const facts = isSource || file.role === "generated" ? schemaFacts(file) : undefined;
    if (facts) fromSchemas.push(facts);
    else if (isSource) extracts.push(await readFile(file));
  }

  const parsed = extracts.filter(isParsed);
  const unparsed = extracts.filter((extract) => !isParsed(extract)).map(({ file }) => file);
  const declarations = (side: Side): Declaration[] => parsed.flatMap((one) => one[side].declarations ?? []);
  const surfaces = (side: Side): ReturnType<typeof surfacesIn> =>
    extracts.flatMap((one) => one[side].surfaces);
  const facts = [
    ...compareSurfaces(surfaces("before"), surfaces("after"), files),
    ...fromSchemas.flat(),
    ...compareDeclarations(declarations("before"), declarations("after")),
    ...fallbackFacts(unparsed, files),
  ];
  return {
    facts: mostTellingFirst(facts),
    enclosures: parsed.flatMap(({ file, after }) => enclosuresOf(file.patch, after.declarations ?? [])),
  };
}

function isParsed({ before, after }: FileExtract): boolean {
  return before.declarations !== undefined && after.declarations !== undefined;
}

async function readFile(file: ChangedFile): Promise<FileExtract> {
  const before = file.status === "added" ? NOTHING : await readSide(file, "before");
  const after = before && (file.status === "removed" ? NOTHING : await readSide(file, "after"));
  // With one side alone, everything in the file would seem added or removed.
  return before && after ? { file, before, after } : { file, before: UNREAD, after: UNREAD };
}

async function readSide(file: ChangedFile, side: Side): Promise<SideExtract | undefined> {
  const text = file[side];
  if (text === undefined) return undefined;
  const path = side === "before" ? file.previousPath : file.path;
  const language = languageOf(path);
  if (!language) return { surfaces: surfacesIn({ path, text }) };
  if (text.length > MAX_PARSED_LENGTH) return undefined;
  return withTree(language, text, (root) => ({
    surfaces: surfacesIn({ path, text }, { language, root }),
    declarations: hidesChange(errorsIn(root), file, side)
      ? undefined
      : declarationsIn(language, root, path, file.path),
  }));
}

/** Syntax that the grammar does not know is harmless away from the change: both sides misread it alike. */
function hidesChange(errors: readonly LineRange[], { patch }: ChangedFile, side: Side): boolean {
  if (errors.length === 0) return false;
  return patchLines(patch).some(
    (line) =>
      line.kind !== "context" &&
      sideOf(line) === side &&
      errors.some(({ firstLine, lastLine }) => firstLine <= line.number && line.number <= lastLine),
  );
}
