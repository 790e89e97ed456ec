import type { Fact } from "../fact.ts";
import { CONSTRUCTOR, qualified, type Declaration, type Pair } from "./declaration.ts";
import { compareParameters, isWidened } from "./parameters.ts";
import { isLiteral, isSameCode } from "./spelling.ts";

export function factAt(declaration: Declaration, event: Fact["event"], more: Partial<Fact> = {}): Fact {
  const { subject, owner, file, line } = declaration;
  return {
    subject,
    event,
    name: calledName(declaration),
    owner,
    breaking: true,
    file,
    side: "after",
    line,
    ...more,
  };
}

/** A constructor is called by its type's name. */
export function calledName({ name, owner = "" }: Declaration): string {
  return name === CONSTRUCTOR ? owner.slice(owner.lastIndexOf(".") + 1) : name;
}

export function signatureOf(declaration: Declaration): string {
  const parameters = (declaration.parameters ?? []).flatMap(({ text }) => text || []);
  return `${calledName(declaration)}(${parameters.join(", ")})`;
}

/** All that differs between the two sides of a declaration, other than its name. */
export function changesWithin(pair: Pair): Fact[] {
  const { before, after } = pair;
  const facts = signatureFacts(pair);
  if (after.deprecation && !before.deprecation) {
    facts.push(factAt(after, "deprecated", { after: after.deprecation.replacement, breaking: false }));
  }
  // An annotation that appears or disappears describes the same behaviour, but Go and Rust must write theirs.
  const isAlwaysTyped = after.parameters !== undefined && /^(go|rust)$/.test(after.family);
  const isComparable = before.subject === after.subject && (isAlwaysTyped || (before.type && after.type));
  if (isComparable && !isSameCode(before.type, after.type)) {
    const breaking = after.parameters !== undefined || !isWidened(before.type ?? "", after.type ?? "");
    facts.push(factAt(after, "type-changed", { before: before.type, after: after.type, breaking }));
  }
  if (before.optional === true && after.optional === false) facts.push(factAt(after, "now-required"));
  if (after.subject !== "type" && hasNewLiteral(before.value, after.value)) {
    facts.push(factAt(after, "default-changed", { before: before.value, after: after.value }));
  }
  return facts;
}

function hasNewLiteral(before: string | undefined, after: string | undefined): boolean {
  if (before === undefined || after === undefined) return false;
  return isLiteral(before) && isLiteral(after) && !isSameCode(before, after);
}

function signatureFacts({ before, after, uncertain }: Pair): Fact[] {
  const change =
    before.parameters && after.parameters && compareParameters(before.parameters, after.parameters);
  if (!change) return [];
  const owner = after.name === CONSTRUCTOR ? after.owner : qualified(after.owner, after.name);
  const signatures = { before: signatureOf(before), after: signatureOf(after) };
  return [
    ...change.changes.map((one): Fact => {
      const doubt = uncertain && one.event === "renamed" ? { uncertain } : {};
      return {
        subject: "parameter",
        owner,
        file: one.side === "before" ? before.file : after.file,
        ...one,
        ...doubt,
      };
    }),
    factAt(after, "signature-changed", { ...signatures, breaking: change.breaking }),
  ];
}
