const AMBIENT = /^(ANTHROPIC|GITHUB)_/;
const LOOPBACK = /^(localhost|127(\.\d+){3}|\[::1\])$/;

/** Wraps a `fetch` so that it refuses every host but this machine. */
export function loopbackOnly(send: typeof fetch): typeof fetch {
  return async (input, init) => {
    const { hostname } = new URL(input instanceof Request ? input.url : input);
    if (!LOOPBACK.test(hostname))
      throw new Error(`Tests may fetch only from loopback, not from "${hostname}".`);
    return send(input, init);
  };
}

/** A developer's own key must never pay for a test, nor their token write to a real repository. */
export function dropAmbient(env: NodeJS.ProcessEnv): void {
  for (const name of Object.keys(env)) if (AMBIENT.test(name)) delete env[name];
}

// A test imports nock later, so nock wraps the guard: mocked requests are answered before they reach it.
globalThis.fetch = loopbackOnly(globalThis.fetch);
dropAmbient(process.env);
