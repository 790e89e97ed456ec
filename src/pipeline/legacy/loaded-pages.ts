import type { RankedPage } from "../../ranking/rank.ts";
import { plainText } from "../../site/replace.ts";
import { clip, paragraphs } from "../../text/compose.ts";
import type { Drafts } from "../draft.ts";
import { leading, tag, untrusted } from "../prompt-text.ts";
import type { Run } from "../run.ts";
import { pageText } from "../write/page-text.ts";

/** The pages that legacy mode puts before the model, best-ranked first. */
export interface LoadedPages {
  readonly editable: readonly string[];
  /** The pages as the model reads them. Less `room` drops previews first, then the least likely pages. */
  readonly text: (room: number) => string;
}

export function loadPages(run: Run, ranked: readonly RankedPage[], fixed: Drafts): LoadedPages {
  const { max_priority_files, max_content_per_file, max_secondary_files, secondary_content_per_file } =
    run.settings.docs_fetcher;
  const paths = ranked.map(({ path }) => path);
  const editable = paths.slice(0, max_priority_files);
  const previewed = paths.slice(editable.length, editable.length + max_secondary_files);

  const original = (path: string): string => run.site.pages.get(path)?.text ?? "";
  const blocks = [
    ...editable.map((path) => {
      const text = fixed.get(path)?.edit?.text ?? original(path);
      return tag("page", pageText(text, run.narrative.markdown, max_content_per_file), { path });
    }),
    ...previewed.map((path) =>
      untrusted("preview", clip(plainText(original(path)), secondary_content_per_file), { path }),
    ),
  ];
  const length = paragraphs(...blocks).length + 1;

  return {
    editable,
    text(room) {
      const shown = leading(blocks, length * room, (block) => block);
      const hidden = paths.length - shown.length;
      return paragraphs(...shown, hidden > 0 && `[${hidden} less likely pages are not shown]`);
    },
  };
}
