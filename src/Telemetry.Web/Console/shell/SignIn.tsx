import { type Api, post, withQuery } from "../api";
import { Field, Form } from "../widgets/Form";

export function SignIn({ session }: { session: Api["Session"] }) {
  const signIn = async (field: (name: string) => string) => {
    await post("/auth/token", { token: field("token") } satisfies Api["TokenSignIn"]);
    location.reload();
  };
  return (
    <main class="sign-in card">
      <h1 class="brand">
        <img src="/assets/icon.svg" alt="" />
        sigtel
      </h1>
      <p role={session.name === null ? undefined : "alert"}>
        {session.name === null
          ? "No alerts are shown until you sign in."
          : `You are signed in as ${session.name}, which does not have the viewer role. Ask your administrator for it.`}
      </p>
      {session.methods.includes("provider") && (
        <a class="button primary" href={withQuery("/auth/sign-in", { return: location.pathname + location.search })}>
          Sign in
        </a>
      )}
      {session.methods.includes("token") && (
        <Form submit="Use this token" onSubmit={signIn} secondary>
          <Field label="A token, for a wall screen">
            <input name="token" type="password" autoComplete="off" required />
          </Field>
        </Form>
      )}
    </main>
  );
}
