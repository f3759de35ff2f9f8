import type { ComponentChildren } from "preact";
import type { Loaded } from "../api";
import { Icon } from "./Icon";

const ICONS = { loading: "spinner", empty: "search", well: "check", error: "broken" } as const;

export function Notice({ kind, title, children }: { kind: keyof typeof ICONS; title: string; children?: ComponentChildren }) {
  return (
    <div class={`notice is-${kind}`} role={kind === "error" ? "alert" : "status"}>
      <Icon name={ICONS[kind]} />
      <h2>{title}</h2>
      {children && <p>{children}</p>}
    </div>
  );
}

/** Shows an answer, or why there is none. An old answer is dimmed while the next is on its way. */
export function Answer<T>({ to, children }: { to: Loaded<T>; children: (data: T) => ComponentChildren }) {
  if (to.error && !to.loading) {
    return (
      <Notice kind="error" title="This cannot be shown">
        {to.error.message}{" "}
        <button type="button" onClick={to.reload}>
          Try again
        </button>
      </Notice>
    );
  }
  if (to.data === undefined) return <Notice kind="loading" title="Loading" />;
  return (
    <div class="answer" aria-busy={to.loading}>
      {children(to.data)}
    </div>
  );
}
