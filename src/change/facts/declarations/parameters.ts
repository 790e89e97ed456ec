import type { Fact } from "../fact.ts";
import type { Parameter } from "./declaration.ts";
import { isSameCode, nameLikeness } from "./spelling.ts";

export type ParameterChange = Pick<
  Fact,
  "event" | "name" | "before" | "after" | "breaking" | "uncertain" | "side" | "line"
>;

interface ParameterPair {
  readonly old: Parameter;
  readonly now: Parameter;
}

export interface SignatureChange {
  readonly changes: readonly ParameterChange[];
  readonly breaking: boolean;
}

/** Undefined when callers can tell no difference. */
export function compareParameters(
  before: readonly Parameter[],
  after: readonly Parameter[],
): SignatureChange | undefined {
  const isIn = (list: readonly Parameter[], one: Parameter): boolean =>
    list.some((other) => bareName(other) === bareName(one));
  const pairs = before.flatMap((old, index): ParameterPair[] => {
    const now = bareName(old) ? after.find((one) => bareName(one) === bareName(old)) : undefined;
    if (now) return [{ old, now }];
    const inPlace = after[index];
    if (!inPlace) return [];
    const isFree = !bareName(inPlace) || !isIn(before, inPlace);
    return isFree && couldBeRenamed(old, inPlace) ? [{ old, now: inPlace }] : [];
  });
  const removed = before.filter((one) => !pairs.some(({ old }) => old === one));
  const added = after.filter((one) => !pairs.some(({ now }) => now === one));
  const renames = pairs.filter(isRename).length;
  const isOnlyChange = renames === 1 && removed.length + added.length === 0;

  const changes = [
    ...pairs.flatMap((pair) => changesTo(pair, isOnlyChange)),
    ...removed.map((one) => changeAt(one, "removed", { side: "before" })),
    ...added.map((one) => changeAt(one, "added", { breaking: !one.optional, after: one.value })),
  ];
  const hasMoved = pairs.some(
    ({ old, now }) =>
      !old.byName && (now.byName === true || positionOf(old, before) !== positionOf(now, after)),
  );
  if (changes.length === 0 && !hasMoved && pairs.every(({ old, now }) => old.optional === now.optional)) {
    return undefined;
  }
  const named = changes.filter(({ name }) => /^[\p{L}\w$]+$/u.test(name));
  return { changes: named, breaking: hasMoved || changes.some(({ breaking }) => breaking) };
}

/** A leading underscore only tells a linter that the parameter is unused. */
function bareName({ name }: Parameter): string {
  return name.replace(/^_+/, "");
}

function positionOf(parameter: Parameter, list: readonly Parameter[]): number {
  if (parameter.variadic || /^[*/]$/.test(parameter.text)) return -1;
  return list.filter(({ byName, text }) => !byName && text !== "/").indexOf(parameter);
}

function isRename({ old, now }: ParameterPair): boolean {
  return bareName(old) !== "" && bareName(now) !== "" && bareName(old) !== bareName(now) && !old.variadic;
}

function isSameButForName(old: Parameter, now: Parameter): boolean {
  return isSameCode(old.type, now.type) && isSameCode(old.value, now.value);
}

function couldBeRenamed(old: Parameter, now: Parameter): boolean {
  if (Boolean(old.variadic) !== Boolean(now.variadic)) return false;
  if (!bareName(old) || !bareName(now)) return Boolean(old.byName) === Boolean(now.byName);
  return isSameButForName(old, now) || nameLikeness(old.name, now.name) >= 0.5;
}

function changesTo(pair: ParameterPair, isOnlyChange: boolean): ParameterChange[] {
  const { old, now } = pair;
  const changes: ParameterChange[] = [];
  if (isRename(pair)) {
    const likeness = nameLikeness(old.name, now.name);
    // One switch put in the place of another looks just like a rename, and may mean the opposite.
    const isSwitch = /^(true|false|bool(ean)?)$/i.test(old.value ?? old.type ?? "");
    const isSure = isSameButForName(old, now) && (likeness >= 0.5 || (isOnlyChange && !isSwitch));
    changes.push(changeAt(now, "renamed", { before: old.name, uncertain: !isSure }));
  }
  if (old.optional && !now.optional) changes.push(changeAt(now, "now-required", { before: old.value }));
  else if (!isSameCode(old.value, now.value)) {
    changes.push(
      changeAt(now, "default-changed", { before: old.value, after: now.value, breaking: old.optional }),
    );
  }
  if (old.type && now.type && !isSameCode(old.type, now.type)) {
    const breaking = !isWidened(old.type, now.type);
    changes.push(changeAt(now, "type-changed", { before: old.type, after: now.type, breaking }));
  }
  return changes;
}

export function isWidened(before: string, after: string): boolean {
  const members = (type: string): string[] => type.replace(/\?$/, "|null").split("|").filter(Boolean);
  return members(before).every((old) => members(after).some((now) => isSameCode(old, now)));
}

function changeAt(
  { name, line }: Parameter,
  event: Fact["event"],
  more: Partial<ParameterChange>,
): ParameterChange {
  return { event, name, line, side: "after", breaking: true, ...more };
}
