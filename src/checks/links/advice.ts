import { posix } from "node:path";
import { folderOf } from "../../site/paths.ts";
import { ownerOf, publishedTest } from "../../site/publishing.ts";
import type { Site } from "../../site/site.ts";
import { nearest } from "../../text/nearest.ts";
import { asFinding, type Finding } from "../finding.ts";
import type { DeadAnchor, LinkFault, FaultFinder } from "./faults.ts";
import type { DeadEnd } from "./resolver.ts";

const LISTED_ANCHORS = 12;

/** The fault with its repair. */
export function advised(fault: LinkFault, finder: FaultFinder): Finding {
  const { cause, message } = fault;
  const advice =
    cause.kind === "anchor" ? anchorAdvice(cause, finder) : fileAdvice(fault, cause, finder.site);
  return asFinding({ ...fault, message: `${message} ${advice}` });
}

/** Blames the page that lost an anchor for a link that used to work. */
export function lostAnchorFinding({ path, line }: LinkFault, lost: DeadAnchor, site: Site): Finding {
  const keep = site.extensions.includes("attr_list")
    ? `end the new one with \`{#${lost.anchor}}\``
    : `put \`<a id="${lost.anchor}"></a>\` in a paragraph above the new one`;
  return {
    check: "dead-anchor",
    path: lost.path,
    message:
      `The edit removes the anchor \`#${lost.anchor}\`, which \`${path}\` links to on line ${String(line)}. ` +
      `Keep the heading's words, or ${keep}.`,
  };
}

function anchorAdvice({ path, anchor }: DeadAnchor, finder: FaultFinder): string {
  const anchors = [...(finder.anchorsAt(path) ?? [])];
  // A short id that is merely one word of the wanted one is a misleading guess.
  const plausible = anchors.filter((id) => id.length * 3 >= anchor.length * 2);
  const [meant] = nearest(anchor, plausible, 1);
  if (meant !== undefined) return `Did you mean \`#${meant}\`?`;
  if (anchors.length === 0) return "Link to the page without an anchor.";
  const listed = anchors.slice(0, LISTED_ANCHORS).map((id) => `\`#${id}\``);
  return `Drop the anchor, or use one that is there, such as ${listed.join(", ")}.`;
}

function fileAdvice({ check, path: from }: LinkFault, { path, reason }: DeadEnd, site: Site): string {
  if (check === "dead-nav-link") return "Correct or remove the entry, unless the build writes that file.";
  if (reason === "redirected") return "Link to the page that it redirects to.";
  if (reason === "outside" && site.files.has(path)) return "Link to it by its full URL.";
  const meant = likeliestFile(reason === "no-address" ? `${path}.md` : path, site);
  if (meant === undefined) return "Name a published file, relative to this page, or remove the link.";
  return `Did you mean \`${posix.relative(`/${folderOf(from)}`, `/${meant}`).replaceAll(" ", "%20")}\`?`;
}

/** A file of the same name in another folder, or else one of a like name in the same folder. */
function likeliestFile(path: string, site: Site): string | undefined {
  const isPublished = publishedTest(site);
  const isTarget = (file: string): boolean => ownerOf(site.parts, file) !== undefined && isPublished(file);
  const name = posix.basename(path).toLowerCase();
  const files = [...site.files];
  const namesakes = files.filter((file) => `/${file.toLowerCase()}`.endsWith(`/${name}`) && isTarget(file));
  if (namesakes.length > 0) return namesakes.length === 1 ? namesakes[0] : nearest(path, namesakes, 1)[0];
  const siblings = files.filter((file) => folderOf(file) === folderOf(path) && isTarget(file));
  const [like] = nearest(
    name,
    siblings.map((file) => posix.basename(file)),
    1,
  );
  return like === undefined ? undefined : posix.join(folderOf(path), like);
}
