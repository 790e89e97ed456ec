// npm builds a git dependency by running `npm install` in a temporary clone, and lets `--global` through
// to it. The global package then becomes a link to that clone, which npm deletes. `--install-links` copies.
const {
  _PACOTE_NO_PREPARE_: inClone,
  npm_config_global: isGlobal,
  npm_config_install_links: copies,
} = process.env;

if (inClone && isGlobal === "true" && copies !== "true") {
  process.stderr.write("npm cannot install docNerd globally from git this way. Add --install-links.\n");
  process.exit(1);
}
