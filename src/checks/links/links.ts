import { blobId, type FileWrite } from "../../files/snapshot.ts";
import { linksOf } from "../../site/markdown/links.ts";
import { publishedTest } from "../../site/publishing.ts";
import type { Site } from "../../site/site.ts";
import { nearest } from "../../text/nearest.ts";
import { addedLines, introduced, type EditedPage } from "../edited.ts";
import type { Finding } from "../finding.ts";
import { advised, lostAnchorFinding } from "./advice.ts";
import { FaultFinder, type LinkFault } from "./faults.ts";

/** The site without the edits, and with them. */
interface Moments {
  readonly before: FaultFinder;
  readonly after: FaultFinder;
}

/** Every dead link, image, anchor and navigation entry of the published site. */
export function siteLinkFindings(site: Site): Finding[] {
  const finder = new FaultFinder(site);
  const faults = [...finder.inNavigation(), ...[...site.pages.keys()].flatMap((path) => finder.onPage(path))];
  return faults.map((fault) => advised(fault, finder));
}

/** Only what the edits break. Each finding is on the edited page to blame, wherever the link stands. */
export function editLinkFindings(
  site: Site,
  edits: readonly EditedPage[],
  navigation: readonly FileWrite[],
): Finding[] {
  const moments = { before: new FaultFinder(site), after: new FaultFinder(withEdits(site, edits)) };
  const added = new Map(edits.map((edit) => [edit.path, addedLines(edit)]));
  const paths = new Set([...added.keys(), ...pagesNamingLostAnchors(moments, edits)]);
  const faults = [...paths].flatMap((path) =>
    newFaults(moments.before.onPage(path), moments.after.onPage(path), added.get(path)),
  );
  return [
    ...withoutBuiltLater(faults, moments.before).map((fault) => blamed(fault, moments)),
    ...navigationFindings(moments, edits, navigation),
  ];
}

function withEdits(site: Site, edits: readonly EditedPage[]): Site {
  const files = new Set([...site.files, ...edits.map(({ path }) => path)]);
  const isPublished = publishedTest({ parts: site.parts, files });
  const pages = new Map(site.pages);
  for (const { path, text } of edits) {
    pages.set(path, { path, text, id: blobId(Buffer.from(text)), published: isPublished(path) });
  }
  return { ...site, files, pages };
}

/** A search of the text, which spares parsing the many pages that cannot be affected. */
function pagesNamingLostAnchors({ before, after }: Moments, edits: readonly EditedPage[]): string[] {
  const lost = edits.flatMap(({ path }) =>
    [...(before.anchorsAt(path) ?? [])].filter((anchor) => after.anchorsAt(path)?.has(anchor) === false),
  );
  if (lost.length === 0) return [];
  const hasEscapedFragment = (text: string): boolean => /#[^\s#%\\]*[%\\]/.test(text);
  return [...before.site.pages.values()]
    .filter(({ text }) => lost.some((anchor) => text.includes(`#${anchor}`)) || hasEscapedFragment(text))
    .map(({ path }) => path);
}

function newFaults(
  before: LinkFault[],
  after: LinkFault[],
  added: ReadonlySet<number> = new Set(),
): LinkFault[] {
  const fresh = new Set(introduced(before, after, added));
  return after.filter((fault) => fresh.has(fault));
}

/** A file that the navigation already lists, but that is not committed, is written by the build. */
function withoutBuiltLater(faults: LinkFault[], before: FaultFinder): LinkFault[] {
  if (faults.length === 0) return faults;
  const listed = new Set(before.inNavigation().map(({ cause }) => cause.path));
  return faults.filter(
    ({ cause }) => !(cause.kind === "dead" && cause.reason === "missing" && listed.has(cause.path)),
  );
}

function blamed(fault: LinkFault, { before, after }: Moments): Finding {
  const { cause, path, target } = fault;
  if (cause.kind !== "anchor" || !before.anchorsAt(cause.path)?.has(cause.anchor))
    return advised(fault, after);
  const wasThere = linksOf(before.site.pages.get(path)?.text ?? "").some((link) => link.target === target);
  return wasThere ? lostAnchorFinding(fault, cause, after.site) : advised(fault, after);
}

/** A dead entry is blamed on the new page that it was meant for, or failing that on its own file. */
function navigationFindings(
  { before, after }: Moments,
  edits: readonly EditedPage[],
  navigation: readonly FileWrite[],
): Finding[] {
  if (navigation.length === 0) return [];
  const pending = new Map(navigation.map(({ path, text }) => [path, text]));
  const created = edits.flatMap(({ path, original }) => (original === undefined ? path : []));
  return newFaults(before.inNavigation(), after.inNavigation(pending)).map((fault) => {
    const finding = advised(fault, after);
    const [page] = nearest(fault.target, created, 1);
    return page === undefined ? finding : { check: finding.check, path: page, message: finding.message };
  });
}
