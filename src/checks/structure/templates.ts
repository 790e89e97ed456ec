import type { Site } from "../../site/site.ts";
import { lineCounter } from "../fault.ts";

export interface TemplateTag {
  /** Only the opener, when nothing closes it. */
  readonly text: string;
  readonly line: number;
  readonly start: number;
}

const TEMPLATE_PLUGINS = ["macros", "markdownextradata"];
const OPENER = /\{[{%#]/g;
const CLOSERS: Readonly<Record<string, string>> = { "{{": "}}", "{%": "%}", "{#": "#}" };
const RAW = /^\{%[-+]?\s*raw\s*[-+]?%\}$/;
const END_RAW = /\{%[-+]?\s*endraw\s*[-+]?%\}/g;

export const USE_RAW = "Put it between `{% raw %}` and `{% endraw %}`, even in a code fence.";

/** Whether the site's build passes each page through Jinja. */
export function runsTemplates({ plugins }: Site): boolean {
  return TEMPLATE_PLUGINS.some((plugin) => plugins.includes(plugin));
}

/** The tags that Jinja acts on. It knows nothing of Markdown, so code hides none. */
export function templateTags(text: string): TemplateTag[] {
  const tags: TemplateTag[] = [];
  const lineAt = lineCounter(text);
  OPENER.lastIndex = 0;
  for (let match = OPENER.exec(text); match; match = OPENER.exec(text)) {
    const start = match.index;
    const close = text.indexOf(CLOSERS[match[0]] ?? "", start + 2);
    const end = close === -1 ? text.length : close + 2;
    const tag = text.slice(start, end);
    END_RAW.lastIndex = end;
    if (!RAW.test(tag)) {
      tags.push({ text: close === -1 ? match[0] : tag, line: lineAt(start), start });
      OPENER.lastIndex = end;
    } else if (END_RAW.test(text)) {
      OPENER.lastIndex = END_RAW.lastIndex;
    } else {
      return [...tags, { text: tag, line: lineAt(start), start }];
    }
  }
  return tags;
}

/** Repeating a tag that the page already runs gives the build nothing new to do. */
export function newTemplateTags(site: Site, before: string, after: string): TemplateTag[] {
  if (!runsTemplates(site)) return [];
  const known = new Set(templateTags(before).map(({ text }) => text));
  return templateTags(after).filter(({ text }) => !known.has(text));
}
