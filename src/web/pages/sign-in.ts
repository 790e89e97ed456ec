import { html } from "./html.ts";
import type { View } from "./layout.ts";

export function signInPage(next: string, error?: string): View {
  const main = html`<form class="card alone" method="post" action="/dashboard/sign-in">
    <h1>Sign in</h1>
    ${error && html`<p class="notice bad" role="alert">${error}</p>`}
    <input type="hidden" name="next" value="${next}" />
    <label for="token">Admin token</label>
    <input
      id="token"
      name="token"
      type="password"
      autocomplete="current-password"
      aria-describedby="hint"
      required
      autofocus
    />
    <p id="hint" class="muted">The value of <code>DOCNERD_ADMIN_TOKEN</code> on the server.</p>
    <button class="primary">Sign in</button>
  </form>`;
  return { title: "Sign in", main };
}
