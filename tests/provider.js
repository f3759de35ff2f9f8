// An OpenID Connect provider for the sign-in tests. Usage: node provider.js PORT REDIRECT_URI SECRET
// Whatever login is typed is accepted, and is in the group "<login>s".
import { createServer } from "node:http";
import Provider from "oidc-provider";

const [port, redirect, secret] = process.argv.slice(2);
const provider = new Provider(`http://127.0.0.1:${port}`, {
  clients: [{ client_id: "sigtel", client_secret: secret, redirect_uris: [redirect], token_endpoint_auth_method: "client_secret_post" }],
  claims: { profile: ["preferred_username"], groups: ["groups"] },
  cookies: { keys: [secret] },
  features: { devInteractions: { enabled: false } },
  pkce: { required: () => true },
  findAccount: (_, login) => ({
    accountId: login,
    claims: () => ({ sub: login, preferred_username: login, groups: ["staff", `${login}s`] }),
  }),
});

async function interact(request, response) {
  const login = new URL(request.url, provider.issuer).searchParams.get("login");
  if (!login) {
    response.setHeader("Content-Type", "text/html");
    return response.end('<form><input name="login" aria-label="Login"><button>Continue</button></form>');
  }
  const { params } = await provider.interactionDetails(request, response);
  const grant = new provider.Grant({ accountId: login, clientId: params.client_id });
  grant.addOIDCScope(params.scope);
  await provider.interactionFinished(request, response, { login: { accountId: login }, consent: { grantId: await grant.save() } });
}

const answer = provider.callback();
createServer((request, response) => (request.url.startsWith("/interaction/") ? interact : answer)(request, response)).listen(
  port,
  "127.0.0.1",
);

// It must not outlive a test run that was killed.
process.stdin.on("end", () => process.exit()).resume();
