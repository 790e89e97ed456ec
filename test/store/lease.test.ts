import { afterEach, beforeEach, expect, test, vi } from "vitest";
import { keepLease, LEASE_MS } from "../../src/store/lease.ts";

beforeEach(() => vi.useFakeTimers());
afterEach(() => vi.useRealTimers());

test.each([
  ["fails", () => Promise.reject(new Error("down"))],
  ["hangs", () => new Promise(() => {})],
])("gives a lease up just before it lapses when the database %s", async (_, renew) => {
  const onLost = vi.fn();
  keepLease(renew, onLost);
  await vi.advanceTimersByTimeAsync(10_000);
  expect(onLost).not.toHaveBeenCalled();
  await vi.advanceTimersByTimeAsync(LEASE_MS - 10_001);
  expect(onLost).toHaveBeenCalled();
});

test("keeps a lease through a blocked event loop", async () => {
  const [renew, onLost] = [vi.fn(async () => true), vi.fn()];
  keepLease(renew, onLost);
  vi.spyOn(performance, "now").mockReturnValue(performance.now() + LEASE_MS);
  await vi.advanceTimersByTimeAsync(2000);
  expect(renew).toHaveBeenCalledTimes(2);
  expect(onLost).not.toHaveBeenCalled();
});
