export const entry = (more = {}) => ({
  event: "asked",
  repository: "acme/core",
  pull: 7,
  actor: "Ada",
  job: "a",
  action: "doc",
  detail: { branches: ["main"] },
  ...more,
});

/** Does what only the database's owner can. */
export async function dropTriggers({ options, query }) {
  const triggers = options.databaseUrl ? ["change on audit"] : ["update", "delete", "replace"];
  for (const trigger of triggers) await query(`drop trigger audit_no_${trigger}`);
}
