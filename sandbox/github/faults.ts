import { STATUS_CODES } from "node:http";
import { Refusal, type Reply, type Route } from "./route.ts";
import { ROUTES, templateOf } from "./router.ts";

export interface Fault {
  /** Such as `POST /repos/{owner}/{repo}/pulls`. A template alone stands for all its methods. */
  readonly route: string;
  /** Once unless given. */
  readonly times?: number;
  /** 500 unless given, or "drop" (the connection closes with no answer) for a fault that comes after. */
  readonly status?: number | "drop";
  readonly message?: string;
  readonly headers?: Readonly<Record<string, string>>;
  /** "after" carries the request out, and spoils only the answer. */
  readonly when?: "before" | "after";
}

export class Faults {
  readonly #waiting: { readonly fault: Fault; left: number }[] = [];

  add(fault: Fault): void {
    // A misspelt route would never fire, and its test would pass for nothing.
    if (!ROUTES.some((route) => applies(fault, route)))
      throw new Error(`No route is named "${fault.route}".`);
    this.#waiting.push({ fault, left: fault.times ?? 1 });
  }

  take(route: Route): Fault | undefined {
    const next = this.#waiting.find(({ fault, left }) => left > 0 && applies(fault, route));
    if (next) next.left -= 1;
    return next?.fault;
  }
}

/** Undefined when there is to be no answer. */
export function faultReply(fault: Fault): Reply | undefined {
  const status = fault.status ?? (fault.when === "after" ? "drop" : 500);
  if (status === "drop") return undefined;
  const { reply } = new Refusal(status, fault.message ?? STATUS_CODES[status] ?? "Error");
  return { ...reply, headers: fault.headers };
}

function applies(fault: Fault, route: Route): boolean {
  return fault.route === route.name || fault.route === templateOf(route);
}
