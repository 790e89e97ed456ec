import { groupBy } from "../../group.ts";
import { folderOf, foldersAbove, isIndexPage, isInside } from "../paths.ts";
import { hasGeneratedMarker } from "./marker.ts";

interface Text {
  readonly path: string;
  readonly text: string;
}

interface Evidence extends Text {
  readonly marked: boolean;
  /** Marked, or holding what nobody keeps up by hand. */
  readonly machineMade: boolean;
}

/** So many pages show a tool at work, by their markers or by their shape alone. */
const MANY = { marked: 3, shaped: 20 };
/** Such a share of the pages in a folder speaks for the rest. */
const MOST = { marked: 0.3, shaped: 0.75 };
const BOILERPLATE = { rows: 3, share: 0.3 };

const ROW = /^[ \t]*[|*-].{19,}/gm;
const SOURCE_LINE_LINK = /^(Defined in|Source):? .{0,500}(#L\d+|\w:\d+)/m;

/**
 * Finds the pages that tools write. Shared headings are no evidence, since people follow templates too.
 * The same rows repeated on page after page are, and so are links to lines of source code.
 */
export function findGenerated(
  pages: readonly Text[],
  docsDirs: readonly string[],
): { pages: Set<string>; folders: string[] } {
  const evidence = evidenceOf(pages);
  const mayBeGenerated = (folder: string): boolean =>
    !docsDirs.some((dir) => dir === folder || isInside(folder, dir));
  const filled = [...groupBy(evidence, ({ path }) => foldersAbove(path))]
    .filter(([folder, below]) => mayBeGenerated(folder) && isFilledByTool(folder, below))
    .map(([folder]) => folder);
  const folders = new Set(filled);
  const isInFolder = (path: string): boolean => foldersAbove(path).some((folder) => folders.has(folder));
  const isGenerated = (page: Evidence): boolean =>
    page.marked || (isInFolder(page.path) && !isIntroduction(page));
  return {
    pages: new Set(evidence.filter(isGenerated).map(({ path }) => path)),
    folders: filled.filter((folder) => !isInFolder(folder)),
  };
}

function evidenceOf(pages: readonly Text[]): Evidence[] {
  const withRows = pages.map((page) => ({ ...page, rows: new Set(page.text.match(ROW)) }));
  const pagesByRow = groupBy(withRows, ({ rows }) => rows);
  return withRows.map(({ path, text, rows }) => {
    const repeated = [...rows].filter((row) => (pagesByRow.get(row)?.length ?? 0) >= MANY.shaped);
    const isBoilerplate =
      repeated.length >= BOILERPLATE.rows && repeated.join("").length >= text.length * BOILERPLATE.share;
    const marked = hasGeneratedMarker(text);
    return { path, text, marked, machineMade: marked || isBoilerplate || SOURCE_LINE_LINK.test(text) };
  });
}

function isFilledByTool(folder: string, pages: readonly Evidence[]): boolean {
  const made = pages.filter(({ machineMade }) => machineMade);
  if (made.length < MANY.shaped && made.filter(({ marked }) => marked).length < MANY.marked) return false;
  // When one subfolder holds all the evidence, it says nothing of the pages beside that subfolder.
  const branches = new Set(made.map(({ path }) => path.slice(folder.length + 1).split("/")[0]));
  if (branches.size === 1) return false;
  // Tools copy the handwritten files that they link to into a subfolder such as `_media/`.
  const isCopy = ({ path }: Text): boolean => /\/_[^/]*\//.test(path.slice(folder.length));
  const telling = pages.filter((page) => page.machineMade || !(isContents(page) || isCopy(page)));
  return [...groupBy(telling, ({ path }) => [folderOf(path)]).values()].every(isMostlyMachineMade);
}

function isMostlyMachineMade(siblings: readonly Evidence[]): boolean {
  const shareOf = (test: (page: Evidence) => boolean): number =>
    siblings.filter(test).length / siblings.length;
  return (
    shareOf(({ marked }) => marked) >= MOST.marked || shareOf(({ machineMade }) => machineMade) >= MOST.shaped
  );
}

/** An index, or headings and links alone. Tools and people write these alike. */
function isContents({ path, text }: Text): boolean {
  return isIndexPage(path) || text.split("\n").every((line) => /^\s*($|#|\*\*|([-*] )?\[)/.test(line));
}

/** People often put an `index.md` of their own in front of a generated reference. */
function isIntroduction(page: Evidence): boolean {
  return !page.machineMade && page.path.endsWith("/index.md") && /^[A-Z]\w* \w+ \w/m.test(page.text);
}
