import { FaultFinder, type LinkFault } from "../../src/checks/links/faults.ts";
import { commitSnapshot } from "../../src/git/commit-snapshot.ts";
import { resolve } from "../../src/git/range.ts";
import { loadSite } from "../../src/site/load.ts";
import { headingIds } from "../../src/site/markdown/anchors.ts";
import { applyReplacements, plainText } from "../../src/site/replace.ts";
import type { Site } from "../../src/site/site.ts";
import { findClone } from "../pages/cases.ts";
import { referencePages, type ReferencePage } from "./reference.ts";

const SITES = [
  { name: "Beamable core/v7.0", repo: "beamable/docs", commit: "781d361b6" },
  { name: "Beamable unity/v5.0", repo: "beamable/docs", commit: "499a070dc" },
  { name: "Beamable unreal/v2.3", repo: "beamable/docs", commit: "309bc7668" },
  { name: "Beamable websdk/v1.0", repo: "beamable/docs", commit: "03e5ca9ce" },
  { name: "Pydantic", repo: "pydantic/pydantic", commit: "2151025aa" },
  { name: "uv", repo: "astral-sh/uv", commit: "26a9dd4b2" },
  { name: "HTTPX", repo: "encode/httpx", commit: "ae1b9f662" },
];
/** Debian's packages install for this one, which need not be the first on the path. */
const PYTHON = "/usr/bin/python3";
const NEW_LINE = "A line that no page has: $& $' $$.";

interface Comparison {
  readonly agreed: number;
  readonly onlyOurs: readonly string[];
  readonly onlyTheirs: readonly string[];
}

export async function benchSites(options: {
  readonly repos: string;
  readonly json?: boolean;
}): Promise<void> {
  const reports = [];
  for (const { name, repo, commit } of SITES) {
    const clone = findClone(options.repos, repo);
    const site = await loadSite(commitSnapshot(clone, await resolve(clone, commit)));
    const reference = (await referencePages(site, PYTHON)).filter(
      ({ path }) => site.pages.get(path)?.published,
    );
    const finder = new FaultFinder(site);
    const faults = [...site.pages.keys()].flatMap((path) => finder.onPage(path));
    reports.push({
      name,
      pages: site.pages.size,
      sameBytes: [...site.pages.values()].filter(({ text }) => survivesRoundTrip(text)).length,
      ...compareDeadLinks(faults, reference),
      ...checkDeadAnchors(faults, reference),
      ids: compareIds(site, reference),
    });
  }
  if (options.json) console.log(JSON.stringify(reports, null, 2));
  else {
    console.log("Each triple is: agreed / only docNerd / only MkDocs. --json lists the differences.");
    console.table(
      reports.map(({ pageLinks, fileLinks, ids, ...counts }) => ({
        ...counts,
        pageLinks: triple(pageLinks),
        fileLinks: triple(fileLinks),
        ids: triple(ids),
      })),
    );
  }
}

function compareDeadLinks(
  faults: readonly LinkFault[],
  reference: readonly ReferencePage[],
): { pageLinks: Comparison; fileLinks: Comparison; deadAddresses: number } {
  const deadEnds = faults.flatMap(({ path, cause }) =>
    cause.kind === "dead" ? { ...cause, from: path } : [],
  );
  // MkDocs does not check a link such as `../page/`, so there is nothing to compare these with.
  const checked = deadEnds.filter(({ reason }) => reason !== "no-address");
  const ours = checked.map(({ from, path }) => `${from} -> ${path}`);
  const theirs = reference.flatMap(({ path, dead }) => dead.map((target) => `${path} -> ${target}`));
  const isToPage = (link: string): boolean => link.endsWith(".md");
  const isToFile = (link: string): boolean => !isToPage(link);
  return {
    pageLinks: compare(ours.filter(isToPage), theirs.filter(isToPage)),
    fileLinks: compare(ours.filter(isToFile), theirs.filter(isToFile)),
    deadAddresses: deadEnds.length - checked.length,
  };
}

/** MkDocs 1.4 checks no anchors, but its HTML shows whether one that we call dead is there. */
function checkDeadAnchors(
  faults: readonly LinkFault[],
  reference: readonly ReferencePage[],
): { deadAnchors: number; falseAlarms: number } {
  const built = new Set(reference.flatMap(({ path, anchors }) => anchors.map((id) => `${path}#${id}`)));
  const dead = faults.flatMap(({ cause }) =>
    cause.kind === "anchor" ? `${cause.path}#${cause.anchor}` : [],
  );
  return { deadAnchors: dead.length, falseAlarms: dead.filter((anchor) => built.has(anchor)).length };
}

function compareIds(site: Site, reference: readonly ReferencePage[]): Comparison {
  const published = [...site.pages.values()].filter((page) => page.published);
  return compare(
    published.flatMap(({ path, text }) => headingIds(text, site.slugStyle).map((id) => `${path}#${id}`)),
    reference.flatMap(({ path, ids }) => ids.map((id) => `${path}#${id}`)),
  );
}

/** Repeats count. */
function compare(ours: readonly string[], theirs: readonly string[]): Comparison {
  const onlyTheirs = [...theirs];
  const onlyOurs: string[] = [];
  for (const item of ours) {
    const at = onlyTheirs.indexOf(item);
    if (at === -1) onlyOurs.push(item);
    else onlyTheirs.splice(at, 1);
  }
  return { agreed: ours.length - onlyOurs.length, onlyOurs, onlyTheirs };
}

/** Quotes the page's first half, so that the edit spans many line endings, and adds a line after it. */
function survivesRoundTrip(text: string): boolean {
  const plain = plainText(text);
  const lines = plain.split("\n");
  const half = lines.slice(0, Math.ceil(lines.length / 2)).join("\n");
  const find = half !== "" && plain.lastIndexOf(half) === 0 ? half : plain;
  const replace = `${find}\n${NEW_LINE}`;
  const inserted = applyReplacements(text, [{ find, replace }]);
  if (inserted.kind !== "applied" || !inserted.text.includes(NEW_LINE)) return false;
  const removed = applyReplacements(inserted.text, [{ find: replace, replace: find }]);
  return removed.kind === "applied" && removed.text === text;
}

function triple({ agreed, onlyOurs, onlyTheirs }: Comparison): string {
  return [agreed, onlyOurs.length, onlyTheirs.length].join(" / ");
}
