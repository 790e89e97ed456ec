import type { Api } from "./api.ts";

/** One attempt by GitHub to deliver an event to the App. */
export interface Delivery {
  readonly id: number | bigint;
  /** The same for every attempt at one event. */
  readonly guid: string;
  /** With its action, if it has one: `push`, or `issue_comment.created`. */
  readonly event: string;
  /** Milliseconds since the epoch, by GitHub's clock. */
  readonly at: number;
  readonly isRedelivery: boolean;
  readonly hasFailed: boolean;
}

const NEXT_PAGE = /<([^>]+)>;\s*rel="next"/;

/** Newest first, back to `since` or as far as GitHub keeps them. `api` must act as the App itself. */
export async function* deliveriesSince(api: Api, since: number): AsyncGenerator<Delivery> {
  let cursor: string | undefined;
  do {
    const { data, headers } = await api.call({ to: "list the App's webhook deliveries" }, (request) =>
      request("GET /app/hook/deliveries", { per_page: 100, cursor }),
    );
    const page = data.map(({ id, guid, event, action, delivered_at, redelivery, status_code }) => ({
      id,
      guid,
      event: action ? `${event}.${action}` : event,
      at: Date.parse(delivered_at),
      isRedelivery: redelivery,
      hasFailed: status_code < 200 || status_code >= 400,
    }));
    yield* page.filter(({ at }) => at >= since);
    cursor = page.some(({ at }) => at < since) ? undefined : cursorIn(headers.link);
  } while (cursor !== undefined);
}

/** Asking twice does no harm, since an event that arrives twice is acted on once. */
export async function redeliver(api: Api, { id }: Delivery): Promise<void> {
  await api.call({ to: "ask for a webhook to be delivered again" }, (request) =>
    // As a parameter, the id would have to be a number, which rounds it.
    request(`POST /app/hook/deliveries/${id}/attempts`),
  );
}

function cursorIn(link: string | undefined): string | undefined {
  const next = NEXT_PAGE.exec(link ?? "")?.[1];
  return next && (new URL(next).searchParams.get("cursor") ?? undefined);
}
