import type { Side } from "../patch.ts";

/** One thing that a change did to the product's public surface, established without a model. */
export interface Fact {
  readonly subject: Subject;
  readonly event: FactEvent;
  /** As a user writes it: `--jobs`, `connect`, `server.port`, `GET /users`. After a rename, the new name. */
  readonly name: string;
  /** What it belongs to: a method's class, a parameter's function (`Client.connect`), a flag's command. */
  readonly owner?: string;
  /** The old name, default, signature or type, according to the event. */
  readonly before?: string;
  /** The new default, signature or type; for a deprecation, the stated replacement. */
  readonly after?: string;
  /** Whether something that worked before may now fail. */
  readonly breaking: boolean;
  /** The removed or replaced name still works, as an alias or somewhere else in the changed files. */
  readonly survives?: boolean;
  /** A rename that is a good guess, rather than the only reading of the diff. */
  readonly uncertain?: boolean;
  readonly file: string;
  /** A removal is found on the side before the change, all else on the side after. */
  readonly side: Side;
  readonly line: number;
}

export type Subject =
  | "function"
  | "method"
  | "type"
  | "field"
  | "constant"
  | "parameter"
  | "flag"
  | "env"
  | "key"
  | "route"
  // All that is known of a file that could not be parsed.
  | "identifier"
  | "string";

export type FactEvent =
  | "added"
  | "removed"
  | "renamed"
  | "deprecated"
  | "default-changed"
  | "signature-changed"
  | "type-changed"
  | "now-required";

/** A declaration that a change touches, by its lines after the change. */
export interface Enclosure {
  readonly file: string;
  readonly firstLine: number;
  readonly lastLine: number;
}

export function kindOf({ subject, event }: Fact): `${Subject}-${FactEvent}` {
  return `${subject}-${event}`;
}

/** The name that docs should no longer use. */
export function retiredName({ event, name, before }: Fact): string | undefined {
  if (event === "removed") return name;
  return event === "renamed" ? before : undefined;
}

/** One sentence, with names in code spans. */
export function describeFact({ subject, event, name, owner, before = "", after, uncertain }: Fact): string {
  const noun = subject === "env" ? "environment variable" : subject;
  const the = (called: string): string => `The ${noun} \`${called}\`${owner ? ` of \`${owner}\`` : ""}`;
  const quoted = (text = ""): string => (text === "" ? "none" : `\`${text}\``);
  switch (event) {
    case "added":
    case "removed":
      return `${the(name)} is ${event}.`;
    case "renamed":
      return `${the(before)} is ${uncertain ? "gone, and perhaps " : ""}renamed to \`${name}\`.`;
    case "deprecated":
      return `${the(name)} is deprecated${after ? ` in favour of \`${after}\`` : ""}.`;
    case "now-required":
      return `${the(name)} is now required.`;
    default:
      return `${the(name)} changes its ${event.replace("-changed", "")} from ${quoted(before)} to ${quoted(after)}.`;
  }
}
