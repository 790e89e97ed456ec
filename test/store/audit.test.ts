import { execFile } from "node:child_process";
import { createHash } from "node:crypto";
import { promisify } from "node:util";
import { expect } from "vitest";
import { dropTriggers, entry } from "./audit.ts";
import { DAY, onBothBackends } from "./backends.ts";

const ODD = "nul \0, halves \ud800 \udfff, \ufffd ☃ '\"\\";
const sha256 = (text) => createHash("sha256").update(text).digest("hex");
const broken = (seq, why = "") => ({ kind: "broken", seq, why: expect.stringContaining(why) });

async function threeEntries({ open }) {
  const { store } = await open();
  for (const job of ["a", "b", "c"]) await store.audit.append(entry({ job }), job);
  return store;
}

onBothBackends((it, kind) => {
  it("gives back any text, with all that is needed to recompute each hash", async ({ open }) => {
    const { audit } = (await open()).store;
    expect(await audit.verify()).toEqual({ kind: "intact", entries: 0 });
    const names = { repository: ODD, actor: ODD, job: ODD.repeat(500), action: ODD };
    const odd = entry({ ...names, detail: { [ODD]: [ODD], 2: true, cost: 0.1 } });
    await audit.append(odd, ODD);
    await audit.append(entry({ pull: undefined, actor: undefined, detail: { a: undefined, b: NaN } }));
    const [second, first] = await audit.find({ limit: 9 });
    expect(first).toMatchObject({ ...odd, seq: 1 });
    expect(second).toMatchObject({ seq: 2, detail: { b: "NaN" }, previous: first.hash });
    for (const { hash, ...rest } of [first, second]) expect(sha256(JSON.stringify(rest))).toBe(hash);
    expect(await audit.find({ ...names, limit: 9 })).toEqual([first]);
    expect(await audit.verify()).toEqual({ kind: "intact", entries: 2, head: second.hash });
  });

  it("filters and pages, newest first", async ({ open }) => {
    const { audit } = (await open()).store;
    await audit.append(entry());
    await audit.append(entry({ event: "wrote", action: "commit", actor: undefined }));
    await audit.append(entry({ repository: "other/web", pull: 8, job: "b", actor: "bob" }));
    const time = Date.parse((await audit.find({ limit: 9 })).at(-1).at);
    for (const [filter, seqs] of [
      [{ limit: 2 }, [3, 2]],
      [{ before: 3 }, [2, 1]],
      [{ repository: "ACME/Core" }, [2, 1]],
      [{ actor: "aDA" }, [1]],
      [{ event: "asked", pull: 7 }, [1]],
      [{ job: "b" }, [3]],
      [{ action: "commit" }, [2]],
      [{ since: time, until: Infinity, before: 1e30 }, [3, 2, 1]],
      [{ since: time + DAY + 0.5 }, []],
      [{ until: time }, []],
      [{ pull: 1e30 }, []],
    ])
      expect((await audit.find({ limit: 9, ...filter })).map(({ seq }) => seq)).toEqual(seqs);
  });

  it("keeps one chain, and each key once, when processes append together", async ({ open, options }) => {
    const { audit } = (await open()).store;
    const script = `import { openBackend } from "./src/queue/open.ts";
      const { store, close } = await openBackend({ ...${JSON.stringify(options)}, log: console });
      const entry = ${JSON.stringify(entry())};
      for (let n = 0; n < 130; n++)
        await Promise.all([store.audit.append(entry), store.audit.append(entry, String(n))]);
      await close();`;
    const start = () =>
      promisify(execFile)(process.execPath, ["--import", "tsx", "--input-type=module", "-e", script]);
    await Promise.all([start(), start(), start()]);
    expect(await audit.verify()).toMatchObject({ kind: "intact", entries: 4 * 130 });
  });

  it("refuses changes, and outlasts pruning and forgetting", async (place) => {
    const store = await threeEntries(place);
    const own = kind === "SQLite" ? "replace into audit select * from audit" : "truncate audit";
    for (const statement of ["update audit set pull = 1", "delete from audit", own])
      await expect(place.query(statement)).rejects.toThrow("append-only");
    await store.forget({ installation: 1 });
    await store.forget({ repository: "acme/core" });
    await store.prune(new Date(Date.now() + 9999 * DAY));
    expect(await store.audit.verify()).toMatchObject({ kind: "intact", entries: 3 });
  });

  it("finds a change to any column, and a row that is removed or moved", async (place) => {
    const { audit } = await threeEntries(place);
    const { query } = place;
    await dropTriggers(place);
    await query("create table kept as select * from audit");
    const [row] = await query("select * from audit where seq = 2");
    const set = (change) => `update audit set ${change} where seq = 2`;
    const forged = row.entry.replace("main", "next");
    const hidden = (name) => [`${name} || char(0)`, `cast(${name} as blob)`, `${name} || x'ff'`];
    const changes = Object.entries(row).flatMap(([name, value]) => {
      if (typeof value === "number") return [`${name} = ${name} + 9`];
      return [`${name} || ' '`, ...(kind === "SQLite" ? hidden(name) : [])].map((to) => `${name} = ${to}`);
    });
    for (const [statements, verification] of [
      ...[...changes, "pull = null", "key = null"].map((change) => [[set(change)], broken(2)]),
      [[set(`entry = '${forged}', hash = '${sha256(forged)}'`)], broken(3, "does not follow")],
      [[set(`entry = '{', hash = '${sha256("{")}'`)], broken(2, "not an audit entry")],
      [["delete from audit where seq = 1"], broken(1, "missing")],
      [[set("seq = 0")], broken(0, "out of sequence")],
      [[set("seq = 4"), "update audit set seq = 2 where seq = 3"], broken(2, "written as entry 3")],
    ]) {
      for (const statement of statements) await query(statement);
      expect(await audit.verify(), statements[0]).toEqual(verification);
      await query("delete from audit");
      await query("insert into audit select * from kept");
    }
    const junk = kind === "SQLite" ? "cast(x'ff' as text)" : "'{'";
    await query(`update audit set entry = ${junk}, hash = ${junk} where seq = 3`);
    await audit.append(entry());
    await expect(audit.find({ limit: 9 })).rejects.toThrow("docnerd audit verify");
  });

  it("finds a cut end by a known hash", async (place) => {
    const { audit } = await threeEntries(place);
    const [third, second] = await audit.find({ limit: 2 });
    await dropTriggers(place);
    await place.query("delete from audit where seq = 3");
    expect(await audit.verify(second.hash.toUpperCase())).toMatchObject({ kind: "intact", entries: 2 });
    expect(await audit.verify(third.hash)).toEqual(broken(3, "known hash"));
  });
});
