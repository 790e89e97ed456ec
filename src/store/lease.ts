/** How long what a dead process held stays held. */
export const LEASE_MS = 15_000;
const HEARTBEAT_MS = 1000;

/**
 * Renews a lease until the function it returns is called. `onLost` hears that the lease is someone
 * else's, or is about to be because the database has not answered for nearly as long as it lasts.
 */
export function keepLease(renew: () => Promise<boolean>, onLost: () => void): () => void {
  let renewedAt = performance.now();
  let latest: "renewed" | "asking" | "failed" = "renewed";

  async function beat(): Promise<void> {
    const askedAt = performance.now();
    // Silence after a renewal is only our own blocked event loop, and the lease may well still be ours.
    if (latest !== "renewed" && askedAt - renewedAt > LEASE_MS - 2 * HEARTBEAT_MS) onLost();
    if (latest === "asking") return;
    latest = "asking";
    try {
      if (!(await renew())) onLost();
      renewedAt = askedAt;
      latest = "renewed";
    } catch {
      latest = "failed";
    }
  }

  const timer = setInterval(() => void beat(), HEARTBEAT_MS).unref();
  return () => {
    clearInterval(timer);
  };
}
