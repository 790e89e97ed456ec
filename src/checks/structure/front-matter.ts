import { Failure } from "../../failure.ts";
import { parseYaml } from "../../text/yaml.ts";
import type { Fault } from "../fault.ts";
import type { ScannedPage } from "../scanned-page.ts";

const check = "structure-front-matter";
const LEFT_OPEN = "The front matter is never closed. End it with a `---` line.";
const KEY = /^[a-z_][\w-]*:(?:\s|$)/;

export function frontMatterFaults(page: ScannedPage): Fault[] {
  const lines = frontMatterOf(page);
  if (lines.length === 0) return isLeftOpen(page) ? [{ check, line: 1, message: LEFT_OPEN }] : [];
  try {
    // The empty first line stands for the opening `---`, so that line numbers are the page's.
    parseYaml(["", ...lines.slice(1, -1)].join("\n"), "front matter", {
      customTags: true,
      duplicateKeys: "last-wins",
    });
    return [];
  } catch (error) {
    if (!(error instanceof Failure)) throw error;
    const message = `MkDocs cannot read the ${error.message.replaceAll("`front matter`", "front matter")}`;
    return [{ check, line: 1, message, identity: "unreadable" }];
  }
}

export function lostFrontMatter(before: ScannedPage, after: ScannedPage): Fault[] {
  if (frontMatterOf(before).length === 0 || frontMatterOf(after).length > 0 || isLeftOpen(after)) return [];
  const message =
    "The front matter is gone, or no longer first. Keep it at the very top, between its two `---` lines.";
  return [{ check, line: 1, message }];
}

function frontMatterOf({ lines }: ScannedPage): string[] {
  return lines.flatMap(({ kind, text }) => (kind === "front-matter" ? text : []));
}

function isLeftOpen({ lines: [first, second] }: ScannedPage): boolean {
  return first?.text.trimEnd() === "---" && KEY.test(second?.text ?? "");
}
