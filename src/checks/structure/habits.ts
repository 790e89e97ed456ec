import type { Line } from "../../site/markdown/lines.ts";
import type { Site } from "../../site/site.ts";
import type { Fault } from "../fault.ts";
import { contentOf, indentOf, withoutCode, type ScannedPage } from "../scanned-page.ts";

const ITEM = /^\s*(?:[*+-]|\d+\.)[ \t]+\S/;
const FIRST_ITEM = /^ {0,3}(?:[*+-]|1\.)[ \t]+\S/;
const RULER = /^(?=.*\|)(?=.*--)[|:\s-]+$/;

/** Lists as GitHub reads them, and Python-Markdown does not. */
export function listFaults(site: Site, { lines }: ScannedPage): Fault[] {
  const has = (name: string): boolean => site.extensions.some((extension) => extension.includes(name));
  return [
    ...(has("breakless_lists") ? [] : gluedLists(lines)),
    ...(has("truly_sane_lists") ? [] : shallowLists(lines)),
  ];
}

function gluedLists(lines: readonly Line[]): Fault[] {
  const message = "This list would run into the paragraph above it. Put a blank line before it.";
  const faults: Fault[] = [];
  let listed = false;
  for (const [index, line] of lines.entries()) {
    const glued = lines[index - 1]?.kind === "prose" && FIRST_ITEM.test(contentOf(line));
    if (line.kind === "prose" && glued && !listed)
      faults.push({ check: "structure-list", line: line.number, message });
    listed = line.kind === "prose" && (listed || ITEM.test(line.text));
  }
  return faults;
}

/** One fault for each run of items, so that an item added beside its siblings is none. */
function shallowLists(lines: readonly Line[]): Fault[] {
  const message = "This list would not be nested. Indent it by four spaces more than its parent item.";
  const faults: Fault[] = [];
  let previous: number | undefined;
  for (const { kind, text, number } of lines) {
    const indent = indentOf(text);
    if (kind === "prose" && ITEM.test(text)) {
      const level = Math.floor(indent / 4);
      if (previous !== undefined && indent >= previous + 2 && level === Math.floor(previous / 4)) {
        faults.push({ check: "structure-list", line: number, message });
      }
      previous = indent;
    } else if (kind !== "blank" && indent <= (previous ?? 0)) {
      previous = undefined;
    }
  }
  return faults;
}

export function gluedTables({ lines }: ScannedPage): Fault[] {
  const message = "This table would show as plain text. Put a blank line before it.";
  return lines.flatMap((line, index) => {
    const [above, header] = [lines[index - 2], lines[index - 1]];
    const glued = line.kind === "prose" && above?.kind === "prose" && header?.text.includes("|");
    return glued && RULER.test(contentOf(line))
      ? { check: "structure-table", line: header?.number, message }
      : [];
  });
}

export function rowFaults({ lines }: ScannedPage): Fault[] {
  let columns = 0;
  return lines.flatMap((line, index) => {
    const above = lines[index - 1];
    const row = contentOf(line).trim();
    const fault = (message: string, identity: string): Fault => ({
      check: "structure-table",
      line: line.number,
      message,
      identity,
    });
    if (
      line.kind === "prose" &&
      above?.kind === "blank" &&
      lines[index - 2]?.kind === "table" &&
      /^\|.*\|$/.test(row)
    ) {
      return fault("This row is cut off from its table. Remove the blank line above it.", "cut off");
    }
    if (line.kind !== "table") return [];
    const cells = cellCount(row);
    if (above?.kind !== "table") columns = cells;
    if (cells === columns) return [];
    const mend = row.includes("|")
      ? "Give it one cell for each column, and write a `|` inside a cell as `\\|`."
      : "If it is not a row, put a blank line before it.";
    return fault(`The table has ${columns} columns, but this row has ${cells}. ${mend}`, "cells");
  });
}

function cellCount(row: string): number {
  return withoutCode(row)
    .replace(/\\./g, "_")
    .replace(/^\||\|$/g, "")
    .split("|").length;
}
