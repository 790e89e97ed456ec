import { posix } from "node:path";
import { anchorsOf } from "../../site/markdown/anchors.ts";
import { scanLines } from "../../site/markdown/lines.ts";
import { linksOf, type Link } from "../../site/markdown/links.ts";
import { slugify } from "../../site/markdown/slug.ts";
import { navigationEntries } from "../../site/navigation/entries.ts";
import type { Site } from "../../site/site.ts";
import { isTranslation } from "../../site/translations.ts";
import type { Finding } from "../finding.ts";
import { fragmentOf, Resolver, type DeadEnd } from "./resolver.ts";

/** A finding whose message holds no advice yet, so that it reads the same before and after an edit. */
export interface LinkFault extends Finding {
  /** The link as written. */
  readonly target: string;
  readonly cause: DeadEnd | DeadAnchor;
}

export interface DeadAnchor {
  readonly kind: "anchor";
  readonly path: string;
  readonly anchor: string;
}

const REASONS: Readonly<Record<DeadEnd["reason"], string>> = {
  missing: "does not exist",
  outside: "is outside the site's folder",
  unpublished: "is not published",
  redirected: "is only a redirect",
  "no-address": "is the address of no page",
};

/** Ids that browsers know, or that extensions number as they build. */
const GIVEN_ANCHOR = /^(top$|__(tabbed|codelineno|span)|fnref\d+:)/i;
const INCLUDE = /^[ \t>]*(:::|;?-+8<-+)|\{!.*!\}/m;
const TEMPLATE_TAG = /\{[{%]/;
const TEMPLATE_PLUGINS = ["macros", "include-markdown", "markdownextradata"];
const TAB = /^[ \t>]*===[!+]* +"(.*)"/gm;

/** Finds the dead links of a site at one moment. A page is parsed only when something asks about it. */
export class FaultFinder {
  private readonly resolver: Resolver;
  private readonly anchors = new Map<string, ReadonlySet<string> | undefined>();

  constructor(readonly site: Site) {
    this.resolver = new Resolver(site);
  }

  onPage(path: string): LinkFault[] {
    const page = this.site.pages.get(path);
    if (!page?.published) return [];
    return linksOf(page.text).flatMap((link) => this.faultOf(path, link) ?? []);
  }

  inNavigation(pending?: ReadonlyMap<string, string>): LinkFault[] {
    return navigationEntries(this.site, pending).flatMap(({ file, line, target }) => {
      const cause = this.resolver.file(target);
      if (cause.kind !== "dead") return [];
      const message = `The navigation lists \`${target}\`, which ${REASONS[cause.reason]}.`;
      return { check: "dead-nav-link", path: file, line, message, target, cause };
    });
  }

  /** Absent when the page is not read, or gets part of its text as the site is built. */
  anchorsAt(path: string): ReadonlySet<string> | undefined {
    if (!this.anchors.has(path)) {
      const text = this.site.pages.get(path)?.text;
      const isKnown = text !== undefined && !this.isFilledLater(text);
      this.anchors.set(path, isKnown ? anchorsOf(text, this.site.slugStyle) : undefined);
    }
    return this.anchors.get(path);
  }

  private faultOf(path: string, { target, line, kind }: Link): LinkFault | undefined {
    const destination = this.resolver.link(path, target);
    if (destination.kind === "unknown") return undefined;
    if (destination.kind === "dead") {
      const message = `\`${target}\` leads to \`${destination.path}\`, which ${REASONS[destination.reason]}.`;
      return { check: checkOf(kind, destination), path, line, message, target, cause: destination };
    }
    const cause = { kind: "anchor", path: destination.path, anchor: fragmentOf(target) } as const;
    // A translation's link leads to the other page's translation, whose headings differ.
    const isRerouted = cause.path !== path && isTranslation(this.site, path);
    if (isRerouted || !this.isDead(cause)) return undefined;
    const message = `\`${target}\` names an anchor that \`${cause.path}\` does not have.`;
    return { check: "dead-anchor", path, line, message, target, cause };
  }

  private isDead({ path, anchor }: DeadAnchor): boolean {
    if (anchor === "" || GIVEN_ANCHOR.test(anchor) || this.anchorsAt(path)?.has(anchor) !== false)
      return false;
    // A site may give each tab an id that ends in its title.
    const tabs = [...(this.site.pages.get(path)?.text ?? "").matchAll(TAB)];
    const slugs = tabs.map(([, title = ""]) => slugify(title, this.site.slugStyle));
    return !slugs.some((slug) => slug !== "" && anchor.replace(/_\d+$/, "").endsWith(slug));
  }

  private isFilledLater(text: string): boolean {
    if (INCLUDE.test(text.replace(/^\uFEFF/, ""))) return true;
    if (!TEMPLATE_TAG.test(text)) return false;
    if (TEMPLATE_PLUGINS.some((plugin) => this.site.plugins.includes(plugin))) return true;
    // Without such a plugin a tag in an example is literal, but a hook may fill one that starts a line of prose.
    return scanLines(text).some((line) => line.kind === "prose" && /^\s*\{[{%]/.test(line.text));
  }
}

function checkOf(kind: Link["kind"], { path, reason }: DeadEnd): string {
  if (kind === "image") return "dead-image-link";
  return reason === "no-address" || posix.extname(path) === ".md" ? "dead-link" : "dead-file-link";
}
