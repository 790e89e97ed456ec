import { styleText } from "node:util";
import type { Finding } from "../checks/finding.ts";

export const EXIT = { fine: 0, findings: 1, badInput: 2 } as const;
export type Exit = (typeof EXIT)[keyof typeof EXIT];

const CLEAR_LINE = "\r\u001B[K";

/** Results go to standard output. Text from a repository cannot drive the terminal. */
export function print(text = "", style?: "bold" | "dim" | "red" | "green"): void {
  progress("");
  const safe = text.replace(/[^\P{Cc}\n\t]/gu, "");
  const isColoured = style && process.stdout.isTTY && process.stdout.hasColors();
  process.stdout.write(`${isColoured ? styleText(style, safe) : safe}\n`);
}

export function printJson(value: unknown): void {
  print(JSON.stringify(value, undefined, 2));
}

export function printSection(title: string, rows: readonly string[]): void {
  if (rows.length === 0) return;
  print(title, "bold");
  for (const row of rows) print(`  ${row.replaceAll("\n", "\n    ")}`);
  print();
}

/** One line on standard error that replaces itself, and only on a terminal. */
export function progress(text: string): void {
  if (process.stderr.isTTY) process.stderr.write(CLEAR_LINE + text);
}

export function warn(warnings: readonly string[]): void {
  progress("");
  for (const warning of warnings) console.error(`warning: ${warning}`);
}

export function findingRow({ check, path, line, message }: Finding): string {
  return `${path}${line === undefined ? "" : `:${line}`}: ${message} [${check}]`;
}

export function printFindings(
  findings: readonly Finding[],
  json: boolean | undefined,
  allClear: string,
): Exit {
  if (json) printJson({ findings });
  else if (findings.length === 0) print(allClear);
  else for (const finding of findings) print(findingRow(finding));
  return findings.length > 0 ? EXIT.findings : EXIT.fine;
}
