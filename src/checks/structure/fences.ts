import type { Fence } from "../../site/markdown/lines.ts";
import type { Fault } from "../fault.ts";
import type { ScannedPage } from "../scanned-page.ts";

const check = "structure-fence";
const MARKER = /`{3,}|~{3,}/;

export function unclosedFences({ fences }: ScannedPage): Fault[] {
  const message =
    "This code fence is never closed. End it with exactly the marks that open it, at the same " +
    "indentation, and indent no line inside it less than that.";
  return fences.flatMap(({ closed, firstLine }) => (closed ? [] : { check, line: firstLine, message }));
}

/** A fence that lacks its closer takes the next one's, and so looks closed. */
export function swallowedFences(page: ScannedPage): Fault[] {
  const message =
    "This code fence runs on into the next one. Close it first, or give it longer marks if it shows a fence.";
  return page.fences.flatMap((fence) =>
    holdsOpener(page, fence) ? { check, line: fence.firstLine, message } : [],
  );
}

function holdsOpener({ lines }: ScannedPage, { closed, firstLine, body }: Fence): boolean {
  const marker = MARKER.exec(lines[firstLine - 1]?.text ?? "")?.[0] ?? "";
  const opens = (line: string): boolean =>
    line.startsWith(marker) && /^ ?[a-z{]/i.test(line.slice(marker.length));
  return closed && body.split("\n").some(opens);
}
