// npm runs this before it packs the package, and when it installs from git.
const { env } = process;

// To prepare a git clone, npm runs a second `npm install` in it, which inherits --global. That one links the
// temporary clone into place, and the first reports success after deleting it: https://github.com/npm/cli/issues/6984
if (env.npm_config_global === 'true' && env._PACOTE_NO_PREPARE_ && env.npm_config_install_links !== 'true') {
  console.error('gmdr: error: npm would leave a broken link; use `npm install --global --install-links URL`');
  process.exit(1);
}

// The build installs its own tools, and those belong in the clone.
delete env.npm_config_global;
delete env.npm_config_dry_run;

await import('./build.js');
