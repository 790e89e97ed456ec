const setOf = (words: string): ReadonlySet<string> => new Set(words.trim().split(/\s+/));

/** Programs whose flags are their own, not the product's. */
export const COMMON_PROGRAMS = setOf(`
  apt apt-get apk aws az base64 bash brew bun cargo cat cd chmod chown cmake conda cp curl dnf docker dotnet
  echo find gcloud gh git go gpg gradle grep head helm java jq kubectl kustomize ln ls make mkdir mv mvn node
  npm npx openssl pip pip3 pipx pnpm podman poetry powershell pytest python python3 rm rustup sed set sh sort
  source ssh systemctl tail tar tee terraform touch tree unzip wget xargs yarn yq yum`);

/** Whatever is reached through one of these is the language's. */
export const STANDARD_MODULES = setOf(`
  abc argparse asyncio collections contextlib copy dataclasses datetime decimal enum fractions functools io
  ipaddress itertools json logging math os pathlib pprint random re shutil subprocess sys tempfile threading
  time timeit typing typing_extensions unittest uuid warnings zoneinfo __future__
  Array Buffer console crypto Date document fs JSON Math Number Object path process Promise Reflect Symbol
  window bytes errors fmt ioutil strconv strings std Arrays Collections List Map System
  Console DateTime Debug Environment Guid String Task TimeSpan`);

/** Keywords, built-in types and functions, and the methods of everyday values. */
export const STANDARD_NAMES = setOf(`
  and as assert async await break case catch class const continue def default defer del do elif else except
  export extends false False finally fn for foreach from func function if impl import in interface is lambda
  let match new nil None not null or pass private public raise return self static struct super switch this
  throw true True try type typeof undefined using var void while with yield
  abs all any bool boolean byte bytearray callable classmethod complex dict double enumerate filter float
  frozenset getattr hasattr int isinstance issubclass iter len list long map max min next number object open
  print property range repr reversed round set setattr sorted staticmethod str string sum tuple unknown zip
  Annotated Any Callable Dict Generic Iterable Literal Optional Sequence Set Tuple TypedDict TypeVar Union
  AssertionError AttributeError DeprecationWarning Exception ImportError KeyError RuntimeError TypeError
  ValueError __call__ __dict__ __init__ __main__ __name__ __repr__ __str__
  AbortController BigInt Boolean Error Headers NaN RangeError Record RegExp Request Response TextDecoder
  TextEncoder Uint8Array URL URLSearchParams clearTimeout fetch parseFloat parseInt require setInterval
  setTimeout structuredClone Box Err HashMap Ok Option Result Some Vec make panic println Dictionary
  add append clone concat decode encode endswith endsWith entries every expect extend flatMap forEach format
  get has includes indexOf into items join keys length lower message pop push read reduce replace slice sort
  split startswith startsWith strip then toISOString toLowerCase toString toUpperCase to_string trim unwrap
  update upper values write Add Count Length Select ToList ToString Where
  LD_LIBRARY_PATH NODE_ENV NODE_OPTIONS JAVA_HOME HTTP_PROXY HTTPS_PROXY NO_PROXY GITHUB_TOKEN
  --help --version -h`);
