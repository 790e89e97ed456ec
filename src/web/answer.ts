import type { OutgoingHttpHeaders } from "node:http";
import { Failure } from "../failure.ts";

export interface Answer {
  readonly status: number;
  readonly body: string;
  readonly headers?: OutgoingHttpHeaders;
}

/** A failure that has an HTTP status. */
export class Refusal extends Failure {
  constructor(
    readonly status: number,
    message: string,
    readonly headers: OutgoingHttpHeaders = {},
  ) {
    super(message);
  }
}

export function json(status: number, value: unknown, headers: OutgoingHttpHeaders = {}): Answer {
  return { status, body: JSON.stringify(value), headers: { "content-type": "application/json", ...headers } };
}

/** After a POST, so that reloading the page repeats nothing. */
export function redirect(location: string, headers: OutgoingHttpHeaders = {}): Answer {
  return { status: 303, body: "", headers: { location, ...headers } };
}
