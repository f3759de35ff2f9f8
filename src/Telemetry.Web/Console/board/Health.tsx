import type { ComponentChildren } from "preact";
import type { Api } from "../api";
import { useRailroad } from "../shell/railroad";
import { ms, span, stamp } from "../time";
import { Icon } from "../widgets/Icon";
import type { Watched } from "./useBoard";

/** Whether a board with nothing on it means that all is well. */
export function isTrusted({ view, lost }: Watched): boolean {
  return view !== undefined && !lost && view.feed.state === "live" && view.troubles.length === 0;
}

function Banner({ title, grave, children }: { title: string; grave: boolean; children: ComponentChildren }) {
  return (
    <div class={grave ? "banner grave" : "banner"} role="alert">
      <Icon name="broken" />
      <strong>{title}</strong>
      <span>{children}</span>
    </div>
  );
}

function describe({ state, last_event, last_stored }: Api["Feed"], now: number): [title: string, text: string] | undefined {
  if (state === "empty") return ["No feed", "No event has ever arrived for this board, so nothing is being watched."];
  if (state === "dead") return ["Feed dead", `No event has arrived for ${span(now - ms(last_stored ?? now))}. Faults cannot be seen.`];
  if (state === "behind")
    return ["Feed behind", `The newest event is ${span(now - ms(last_event ?? now))} old. Faults since then cannot be seen.`];
}

/** Away from the board, a feed that is down is still said, but quietly: an analyst's store may have none. */
export function Health({ board: { view, lost, now }, onBoard }: { board: Watched; onBoard: boolean }) {
  const zone = useRailroad().zone();
  if (lost) {
    const title = lost.status === 401 ? "Signed out" : lost.status >= 400 && lost.status < 500 ? "No board" : "Connection lost";
    return (
      <Banner title={title} grave>
        {view && `What is shown is from ${stamp(view.now, zone)}, ${span(now - ms(view.now))} ago. `}
        {lost.status === 401 ? (
          <button type="button" onClick={() => location.reload()}>
            Sign in again
          </button>
        ) : (
          `${lost.message} Trying again.`
        )}
      </Banner>
    );
  }

  const feed = view && describe(view.feed, now);
  return (
    <>
      {view && view.troubles.length > 0 && (
        <Banner title="Service trouble" grave={onBoard}>
          {view.troubles.join(" ")}
        </Banner>
      )}
      {feed && (
        <Banner title={feed[0]} grave={onBoard}>
          {feed[1]}
        </Banner>
      )}
    </>
  );
}
