// npm builds a git dependency by running `npm install` in a temporary clone, and lets `--global` through
// to it. The global package then becomes a link to that clone, which npm deletes. With `--install-links`
// the two installs race for one folder.
if (process.env._PACOTE_NO_PREPARE_ && process.env.npm_config_global === "true") {
  process.stderr.write(
    "npm cannot install docNerd globally straight from git. Run `npm pack git+URL`, and install the file that it makes.\n",
  );
  process.exit(1);
}
