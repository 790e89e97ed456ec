import { findSecrets, redactSecrets } from "../../text/secrets.ts";
import { lineCounter, type Fault } from "../fault.ts";

const check = "safety-secret";
const REPAIR = "Replace it with a placeholder such as `<your-token>`.";

export function secretFaults(text: string, known: readonly string[]): Fault[] {
  const lineAt = lineCounter(text);
  const found = findSecrets(text).map(({ kind, index, length }) => ({
    check,
    line: lineAt(index),
    identity: text.slice(index, index + length),
    message: `This looks like a secret (${kind}). ${REPAIR}`,
  }));
  const lines = new Set(found.map(({ line }) => line));
  return [...found, ...knownFaults(text, known).filter(({ line }) => line === undefined || !lines.has(line))];
}

/** Redaction knows each spelling of a value, so a text holds one when knowing it hides more. */
function knownFaults(text: string, known: readonly string[]): Fault[] {
  const message = `This holds one of docNerd's own credentials. ${REPAIR}`;
  const holds = (part: string, secret: string): boolean =>
    redactSecrets(part, [secret]) !== redactSecrets(part);
  return known
    .filter((secret) => holds(text, secret))
    .flatMap((secret): Fault[] => {
      const lines = text.split("\n").flatMap((line, index) => (holds(line, secret) ? index + 1 : []));
      const fault = { check, message, identity: secret };
      return lines.length > 0 ? lines.map((line) => ({ ...fault, line })) : [fault];
    });
}
