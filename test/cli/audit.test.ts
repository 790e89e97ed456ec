import { readdirSync } from "node:fs";
import { expect, test } from "vitest";
import { dropTriggers, entry } from "../store/audit.ts";
import { onBothBackends } from "../store/backends.ts";
import { docnerd, scratch } from "../support/cli.ts";

const env = { DOCNERD_DATA_DIR: undefined, DATABASE_URL: undefined };
const verify = (cwd, ...args) => docnerd(["audit", "verify", ...args], { cwd, env });
const folderFor = ({ dataDir, databaseUrl = "" }) =>
  scratch({ ".env": `DOCNERD_DATA_DIR=${dataDir}\nDATABASE_URL=${databaseUrl}\n` });
const refusal = (words) => ({ status: 2, stderr: expect.stringContaining(words) });

test("names the folder that has no store, a damaged store, and a mistyped hash", async () => {
  const cwd = scratch();
  expect(await verify(cwd)).toMatchObject(refusal(`${cwd}/.docnerd"`));
  expect(readdirSync(cwd)).toEqual([]);
  expect(await verify(cwd, "--known", "abc")).toMatchObject(refusal("not a hash"));
  const damaged = scratch({ ".docnerd/docnerd.db": "Not a database. ".repeat(100) });
  expect(await verify(damaged)).toMatchObject(refusal("restore docnerd.db"));
});

onBothBackends((it) => {
  it("prints the head of a store in use, or its first broken entry", async (place) => {
    const cwd = folderFor(place.options);
    const { audit } = (await place.open()).store;
    for (const job of ["a", "b"]) await audit.append(entry({ job }));
    const { head } = await audit.verify();
    expect(await verify(cwd, "--known", head)).toMatchObject({
      status: 0,
      stdout: `The audit log is intact: 2 entries.\nHead: ${head}\n`,
    });
    const unknown = await verify(cwd, "--json", "--known", "0".repeat(64));
    expect([unknown.status, JSON.parse(unknown.stdout)]).toMatchObject([1, { kind: "broken", seq: 3 }]);
    await dropTriggers(place);
    await place.query("update audit set pull = 8");
    expect(await verify(cwd)).toMatchObject({
      status: 1,
      stdout: 'The audit log is broken at entry 1. Its column "pull" does not match its content.\n',
    });
  });

  it("neither creates nor migrates a store, and tells an old one from a dropped log", async (place) => {
    const cwd = folderFor(place.options);
    expect(await verify(cwd)).toMatchObject(refusal("There is no store"));
    await place.query("drop table audit");
    expect(await verify(cwd)).toMatchObject({ status: 1, stdout: expect.stringContaining("dropped") });
    await place.query("delete from docnerd_migrations where version >= 3");
    expect(await verify(cwd)).toMatchObject(refusal("no audit log yet"));
    expect(await place.query("select version from docnerd_migrations")).toHaveLength(2);
  });
});
