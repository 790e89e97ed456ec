import { expect, it } from "vitest";
import { openWeb } from "./server.ts";

it("says how to start when nothing has run, and when it is a dry run", async () => {
  const page = await (await openWeb({ isDryRun: true })).text("/dashboard");
  expect(page).toMatch(/Dry run[^]*No runs yet[^]*Nothing is running or waiting[^]*after its first run/);
  expect(await (await openWeb()).text("/dashboard?outcome=failed")).toMatch(/^(?!.*Dry run).*No run matches/);
});

it("shows a run's error as text, and links only to the web", async () => {
  const { addRun, text } = await openWeb();
  const report = { receipt: { calls: 0 }, error: "No `<site>` was found." };
  await addRun(
    "a",
    { url: "javascript:void 0" },
    { outcome: "failed", docsUrl: "https://github.test/1", report },
  );
  const page = await text("/dashboard/runs/1");
  expect(page).toContain("No <code>&lt;site&gt;</code> was found.");
  expect(page.match(/(?<=href=")[^/#][^"]*/g)).toEqual(["https://github.test/1"]);
});

it("confirms only what was done", async () => {
  const { addRun, text } = await openWeb();
  await addRun("a");
  expect(await text("/dashboard/runs/1?done=cancel")).toMatch(/^(?!.*is cancelled).*still going/);
});

it("charts a few repositories, and any other when it is chosen", async () => {
  const { store, text } = await openWeb();
  for (let dollars = 1; dollars <= 8; dollars++)
    await store.records.spend.add({ installation: 1, repository: `acme/r${dollars}` }, dollars);
  const charted = async (path: string) => (await text(path)).match(/(?<=<h2>acme\/r)\d|And \d more/g);
  expect(await charted("/dashboard")).toEqual([..."876543", "And 2 more"]);
  expect(await charted("/dashboard?repository=acme/r1")).toEqual(["1"]);
});
