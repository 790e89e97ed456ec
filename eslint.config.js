import js from "@eslint/js";
import { defineConfig } from "eslint/config";
import tseslint from "typescript-eslint";

const SHELLS = ["app", "cli", "action", "web"];
const WORK = ["jobs"];
const CORE = [
  "pipeline",
  "change",
  "site",
  "ranking",
  "checks",
  "fixes",
  "rules",
  "commands",
  "settings",
  "files",
  "text",
];
const ADAPTERS = ["github", "git", "model", "store", "queue"];
const OUTSIDE_WORLD = "^(probot|@octokit/|@anthropic-ai/|node:(fs|child_process|http|net))";

/** Forbids the files of some folders in `src/` to import from others, or from the sandbox. */
function layer(folders, forbidden, ...more) {
  const patterns = [
    {
      regex: `^(\\.\\./)+(${["sandbox", ...forbidden].join("|")})/`,
      message: "This import crosses a layer the wrong way. See docs/architecture.md.",
    },
    ...more,
  ];
  return {
    files: folders.map((folder) => `src/${folder}/**`),
    rules: { "no-restricted-imports": ["error", { patterns }] },
  };
}

export default defineConfig(
  { ignores: ["dist", "fixtures"] },
  js.configs.recommended,
  {
    files: ["{src,sandbox,bench}/**/*.ts"],
    extends: [tseslint.configs.strictTypeChecked],
    languageOptions: { parserOptions: { projectService: true } },
    rules: {
      "@typescript-eslint/explicit-module-boundary-types": "error",
      "@typescript-eslint/restrict-template-expressions": ["error", { allowNumber: true }],
      "@typescript-eslint/switch-exhaustiveness-check": [
        "error",
        { considerDefaultExhaustiveForUnions: true },
      ],
    },
  },
  { files: ["test/**/*.ts", "*.ts"], extends: [tseslint.configs.recommended] },
  { files: ["**/*.{js,mjs}"], languageOptions: { globals: { process: "readonly", URL: "readonly" } } },
  layer(SHELLS, []),
  layer(WORK, SHELLS),
  layer(ADAPTERS, [...SHELLS, ...WORK]),
  layer(CORE, [...SHELLS, ...WORK, ...ADAPTERS], {
    regex: OUTSIDE_WORLD,
    message: "The core takes the outside world as an argument. See docs/architecture.md.",
  }),
);
