import { describe, expect, it } from "vitest";
import { kindOf } from "../../src/change/facts/fact.ts";
import { surfacesIn } from "../../src/change/facts/surfaces/surfaces.ts";
import { languageOf, withTree } from "../../src/change/syntax/parse.ts";
import { changeOf } from "../support/change.ts";

async function found(path: string, text: string) {
  const language = languageOf(path);
  const surfaces = language
    ? await withTree(language, text, (root) => surfacesIn({ path, text }, { language, root }))
    : surfacesIn({ path, text });
  return surfaces?.map(({ name, defaultValue }) =>
    defaultValue === undefined ? name : `${name}=${defaultValue}`,
  );
}

describe("surfaces", () => {
  it.each([
    ["a.py", `p.add_argument("-j", "--jobs", default=8, help="How many, at most")`, ["--jobs=8"]],
    ["a.py", `@click.option("--color/--no-color", default=True)\ndef run(color): pass`, ["--color=true"]],
    ["a.py", `def run(max_jobs: int = typer.Option(4, help="x")): pass`, ["--max-jobs=4"]],
    ["a.py", `def run(max_jobs: Annotated[int, typer.Option()] = 4): pass`, ["--max-jobs=4"]],
    [
      "a.ts",
      `program.option("-j, --jobs <n>", "how many", 8).option("--dry-run", "only print")`,
      ["--dry-run", "--jobs=8"],
    ],
    [
      "a.ts",
      `cli.addOption(new Option("--log <level>").default("info").env("APP_LOG"))`,
      ["--log=info", "APP_LOG"],
    ],
    ["a.js", `yargs.option("port", { type: "number", default: 80 })`, ["--port=80"]],
    ["a.js", `parseArgs({ options: { force: { type: "boolean", default: false } } })`, ["--force=false"]],
    ["a.go", `package a\nfunc f() { cmd.Flags().IntVarP(&n, "jobs", "j", 8, "how many") }`, ["--jobs=8"]],
    [
      "a.go",
      `package a\nvar f = &cli.StringFlag{Name: "lang", Value: "en", EnvVars: []string{"APP_LANG"}}`,
      ["--lang=en", "APP_LANG"],
    ],
    [
      "a.rs",
      `struct A {\n#[arg(long, env = "APP_JOBS", default_value_t = 8)]\nmax_jobs: u32,\n#[arg(short)]\nv: bool }`,
      ["--max-jobs=8", "APP_JOBS"],
    ],
    ["a.rs", `fn f() { Arg::new("j").long("jobs").default_value("8"); }`, ["--jobs=8"]],
    [
      "a.cs",
      `class A { void F() { Add(new Option<int>(new[] { "--jobs", "-j" }, () => 8, "how many")); } }`,
      ["--jobs=8"],
    ],
    ["a.cs", `class A { Option<int> Jobs = new("--jobs") { DefaultValueFactory = _ => 8 }; }`, ["--jobs=8"]],
    ["a.cs", `class A { [Option('j', "jobs", Default = 8)] public int Jobs { get; set; } }`, ["--jobs=8"]],
    [
      "a.cs",
      `class A { [CommandOption("-j|--jobs <N>")] [DefaultValue(8)] public int Jobs { get; set; } }`,
      ["--jobs=8"],
    ],
    ["A.java", `class A { @Option(names = {"-j", "--jobs"}, defaultValue = "8") int jobs; }`, ["--jobs=8"]],
    ["a.py", `subprocess.run(["git", "--no-pager"]); args.append("--force")`, []],
    ["a.rs", `fn f() { Command::new("git").arg("--no-pager").env("GIT_DIR", d); }`, []],
    [
      "a.ts",
      `const a = process.env.APP_PORT ?? "80"; // process.env.OLD_ONE\nconst { APP_A } = process.env;`,
      ["APP_PORT=80", "APP_A"],
    ],
    [
      "a.py",
      `os.environ.get("APP_LOG", "info"); os.environ["APP_KEY"]; os.environ["CHILD"] = "1"`,
      ["APP_LOG=info", "APP_KEY"],
    ],
    ["a.go", `package a\nconst EnvHome = "APP_HOME"\nvar a = os.Getenv("APP_A")`, ["APP_HOME", "APP_A"]],
    ["a.cs", `class A { string a = Environment.GetEnvironmentVariable("APP_A"); }`, ["APP_A"]],
    ["a.py", `KEY = "APP_LOG"\nos.getenv(KEY, "info")`, ["APP_LOG=info"]],
    [".env.example", `APP_PORT=80 # the port\n# APP_KEY=`, ["APP_PORT=80", "APP_KEY"]],
    [
      "a.rs",
      `#[derive(Deserialize)]\n#[serde(rename_all = "kebab-case")]\nstruct A { cache_dir: P, #[serde(skip)] b: B }`,
      ["cache-dir"],
    ],
    [
      "a.go",
      'package a\ntype A struct {\n Dir string `yaml:"cacheDir,omitempty"`\n B int `json:"-"`\n}',
      ["cacheDir"],
    ],
    ["a.js", `config.get("server.port", 80); cache.get("a.b")`, ["server.port=80"]],
    ["A.java", 'class A { @Value("${server.port:80}") int port; }', ["server.port=80"]],
    [
      "a.py",
      `class S(BaseSettings):\n  model_config = C(env_prefix="app_")\n  port: int = 80`,
      ["port=80", "APP_PORT=80"],
    ],
    ["chart/values.yaml", `image:\n  tag: 1.10`, ["image.tag=1.10"]],
    ["config.example.toml", `[server]\nhost = "localhost" # where`, ["server.host=localhost"]],
    ["package.json", `{"name": "a"}`, []],
    [".github/config.yml", `a: 1`, []],
    ["a.js", `app.get("/users/:id", (q, r) => {}); axios.post("/users", body)`, ["GET /users/:id"]],
    [
      "a.py",
      `r = APIRouter(prefix="/v1")\n@r.post("/users")\ndef f(): pass\n@patch("os.getcwd")\ndef g(): pass`,
      ["POST /v1/users"],
    ],
    ["a.py", `@app.route("/a", methods=["GET", "PUT"])\ndef f(): pass`, ["GET /a", "PUT /a"]],
    ["urls.py", `urlpatterns = [path("users/", views.users)]`, ["ANY /users/"]],
    [
      "a.go",
      `package a\nfunc f() { mux.HandleFunc("GET /a", h)\nv := r.Group("/v1")\nv.POST("/b", h) }`,
      ["GET /a", "POST /v1/b"],
    ],
    [
      "a.rs",
      `fn f() { Router::new().route("/a", get(list).post(make)); }\n#[get("/b")]\nfn b() {}`,
      ["GET /a", "POST /a", "GET /b"],
    ],
    ["a.cs", `[Route("api")] class A { [HttpGet("{id}")] public int F() => 1; }`, ["GET /api/{id}"]],
    [
      "A.java",
      `@RequestMapping("/api") class A { @PostMapping("/a") void f() {} @GET @Path("b") void g() {} }`,
      ["POST /api/a", "GET /api/b"],
    ],
  ])("reads %s: %s", async (path, text, expected) => {
    expect(await found(path, text)).toEqual(expected);
  });
});

async function factsOf(before: Record<string, string>, after: Record<string, string>) {
  const { facts } = await changeOf(before, after);
  return facts.filter(({ subject }) => ["flag", "env", "key", "route"].includes(subject));
}

function flagFacts(before: string, after: string) {
  return factsOf({ "a.py": `p.add_argument(${before})\n` }, { "a.py": `p.add_argument(${after})\n` });
}

describe("changes to surfaces", () => {
  it("is sure of a rename that keeps its help", async () => {
    expect(await flagFacts(`"--jobs", help="how many"`, `"--workers", help="how many"`)).toEqual([
      {
        subject: "flag",
        event: "renamed",
        name: "--workers",
        before: "--jobs",
        breaking: true,
        file: "a.py",
        side: "after",
        line: 1,
      },
    ]);
  });

  it("only guesses from the place alone", async () => {
    expect(await flagFacts(`"--jobs"`, `"--color"`)).toMatchObject([{ event: "renamed", uncertain: true }]);
  });

  it("does not take an opposite for a certain rename", async () => {
    const facts = await flagFacts(`"--cache", dest="cache"`, `"--no-cache", dest="cache"`);
    expect(facts).toMatchObject([{ event: "renamed", uncertain: true }]);
  });

  it("does not pair unrelated flags", async () => {
    const facts = await flagFacts(`"--jobs", help="how many"`, `"--color", help="use colour"`);
    expect(facts.map(kindOf).sort()).toEqual(["flag-added", "flag-removed"]);
  });

  it("knows that an alias keeps the old name working", async () => {
    expect(await flagFacts(`"--jobs"`, `"--workers", "--jobs"`)).toMatchObject([
      { event: "renamed", survives: true, breaking: false },
    ]);
  });

  it.each([
    ["default=4", "default=8", [{ event: "default-changed", before: "4", after: "8" }]],
    ["default=4", "default=cpu_count()", []],
    ['default="a"', 'default=""', [{ event: "default-changed", uncertain: true }]],
    ["type=int", "required=True", [{ event: "now-required", breaking: true }]],
    [`help="a"`, `help="Deprecated: use --workers"`, [{ event: "deprecated", after: "--workers" }]],
  ])("compares %s with %s", async (before, after, expected) => {
    expect(await flagFacts(`"--jobs", ${before}`, `"--jobs", ${after}`)).toMatchObject(expected);
  });

  it("does not retire a variable of the system's", async () => {
    const facts = await factsOf({ "a.py": `os.getenv("HOME")\n` }, { "a.py": "Path.home()\n" });
    expect(facts).toMatchObject([{ event: "removed", survives: true, breaking: false }]);
  });

  it("sees no change in a move to another file and function", async () => {
    const body = `():\n  p.add_argument("--jobs")\n  os.getenv("APP_A")\n`;
    expect(await factsOf({ "a.py": `def a${body}` }, { "b.py": `def b${body}` })).toEqual([]);
  });
});
