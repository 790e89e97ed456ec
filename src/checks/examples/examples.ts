import { languageNamed } from "../../change/syntax/parse.ts";
import type { Fence } from "../../site/markdown/lines.ts";
import type { Page } from "../../site/site.ts";
import type { EditedPage } from "../edited.ts";
import type { Finding } from "../finding.ts";
import { findingsOf, newFaults, type Fault } from "../fault.ts";
import { scanPage } from "../scanned-page.ts";
import { codeProblem } from "./code.ts";
import { DATA_CHECKS } from "./data.ts";

const SIGNS_OF_A_FRAGMENT = [
  // An ellipsis, but no spread or variadic parameter.
  /…|\.\.\.(?![\w[({])|^[ \t]*\.\.[ \t]*$/m,
  // A placeholder, but no type argument.
  /(?<![\w>.])<[a-z][\w .,:/|-]*>/i,
  // A console session or a traceback.
  /^[ \t]*(?:\$ |>>>|> |In \[\d+\]|Traceback |[%!][a-z])/m,
  // A diff.
  /^(?:@@ |\+(?![+\d]))/m,
  // A snippet or a template.
  /8<-|\{\{|\{%|\{!|<%|(?:[:=] |^)\$\{?[A-Z_]/m,
  // A request or a response with its headers.
  /^(?:GET|POST|PUT|PATCH|DELETE|HTTP\/[\d.]+) /m,
];

/** The examples on a page that are not well formed. They are parsed, and never run. */
export async function pageExampleFindings({ path, text }: Pick<Page, "path" | "text">): Promise<Finding[]> {
  return findingsOf(path, await faultsOf(scanPage(text).fences));
}

export async function editExampleFindings(edit: EditedPage): Promise<Finding[]> {
  const before = scanPage(edit.original ?? "").fences;
  const after = scanPage(edit.text).fences;
  const faults = await faultsOf(absentFrom(before, after));
  if (faults.length === 0) return [];
  return findingsOf(edit.path, newFaults(edit, await faultsOf(absentFrom(after, before)), faults));
}

function absentFrom(others: readonly Fence[], fences: readonly Fence[]): Fence[] {
  const keyOf = ({ language, body }: Fence): string => `${language}\n${body}`;
  const known = new Set(others.map(keyOf));
  return fences.filter((fence) => !known.has(keyOf(fence)));
}

async function faultsOf(fences: readonly Fence[]): Promise<Fault[]> {
  const faults: Fault[] = [];
  for (const fence of fences) {
    const message = await problemOf(fence);
    // An example that was broken before stays its author's fault, wherever the error has moved.
    if (message !== undefined)
      faults.push({ check: "example", line: fence.firstLine, message, identity: fence.language });
  }
  return faults;
}

async function problemOf({ language: name, body, closed }: Fence): Promise<string | undefined> {
  if (!closed || SIGNS_OF_A_FRAGMENT.some((sign) => sign.test(body))) return undefined;
  const language = languageNamed(name);
  return language ? codeProblem(language, body) : DATA_CHECKS.get(name.toLowerCase())?.(body);
}
