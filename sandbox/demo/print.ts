import { styleText } from "node:util";

type Style = Parameters<typeof styleText>[0];

const WIDTH = 80;
const DIFF_STYLES: readonly (readonly [RegExp, Style])[] = [
  [/^(diff |index |--- |\+\+\+ )/, "bold"],
  [/^@@/, "cyan"],
  [/^\+/, "green"],
  [/^-/, "red"],
];

export function printHeading(title: string): void {
  console.log(`\n${paint("bold", `── ${title} `.padEnd(WIDTH, "─"))}`);
}

/** Leaves out HTML comments, as GitHub does. */
export function printPost(caption: string, markdown: string): void {
  const visible = markdown.replace(/<!--[\s\S]*?-->/g, "").trim();
  console.log(`\n${paint("cyan", caption)}\n${visible.replace(/^(?=.)/gm, "  ")}`);
}

export function printDiff(diff: string): void {
  console.log();
  for (const line of diff.trimEnd().split("\n")) {
    const style = DIFF_STYLES.find(([pattern]) => pattern.test(line))?.[1];
    console.log(style ? paint(style, line) : line);
  }
}

/** On Node 20, `styleText` colours piped output too. */
function paint(style: Style, text: string): string {
  return process.stdout.isTTY && process.stdout.hasColors() ? styleText(style, text) : text;
}
