import { expect, it } from "vitest";
import { findSecrets, redactSecrets } from "../../src/text/secrets.ts";

const random = (length) => "q7Rw2Kd9Zt".repeat(10).slice(0, length);
const pem = (edge) => `-----${edge} RSA PRIVATE` + " KEY-----";

it.each([
  ["GitHub token", "", "ghp" + "_" + random(36), ""],
  ["Anthropic API key", "", "sk-" + "ant-api03-" + random(80), ""],
  ["JSON Web Token", "", ["eyJ" + random(12), "eyJ" + random(12), random(30)].join("."), ""],
  ["private key", "", [pem("BEGIN"), random(64), random(8), pem("END")].join("\n"), ""],
  ["private key", "", [pem("BEGIN"), random(64), random(64)].join("\\n"), ""],
  ["AWS access key", "", "AK" + "IA" + random(16).toUpperCase(), ""],
  ["Google API key", "", "AI" + "za" + random(35), ""],
  ["Slack webhook", "https://hooks.slack" + ".com/services/", "T01/B01/" + random(24), ""],
  ["password in a URL", "postgres://app:", random(12), "@db/app"],
])("finds and hides a %s", (kind, before, secret, after) => {
  const text = `use ${before}${secret}${after} here`;
  expect(findSecrets(text)).toEqual([{ kind, index: 4 + before.length, length: secret.length }]);
  expect(redactSecrets(text)).toBe(`use ${before}[redacted]${after} here`);
});

it.each([
  "ghp" + "_" + "x".repeat(36),
  "https://user:password@host https://<user>:<token>@host https://a:${TOKEN}@host",
  "https://host:8080/a@b",
  `${pem("BEGIN")}\n...\n${pem("END")}`,
])("takes %j for no secret", (text) => {
  expect(findSecrets(text)).toEqual([]);
});

it("hides known values, however they are spelled or overlap", () => {
  expect(redactSecrets("a b/c, a%20b%2Fc, abcdef", ["a b/c", "abcd", "cdef", ""])).toBe(
    "[redacted], [redacted], [redacted]",
  );
});
