import { useEffect, useState } from "preact/hooks";
import { type Api, type ApiError, type Query, request, withQuery } from "../api";
import { ms } from "../time";

/** The service answers within 2 s even when nothing has changed. */
const STALE_MS = 6000;
const RETRY_MS = 1000;

export interface Watched {
  view?: Api["BoardView"];
  /** The service's time, which may not be this machine's. */
  now: number;
  /** Why the view cannot be trusted. */
  lost?: { status: number; message: string };
}

interface State {
  url?: string;
  view?: Api["BoardView"];
  heardAt: number;
  error?: ApiError;
}

export function unacknowledged(view?: Api["BoardView"]): number {
  return view?.tallies.reduce((sum, tally) => sum + tally.unacknowledged, 0) ?? 0;
}

/**
 * Each answer is the whole board, so nothing can be missed across a break. The next request follows the last answer, and not a timer,
 * which a browser would slow down in a hidden tab.
 */
export function useBoard(filters: Query): Watched {
  const url = withQuery("/api/v1/alerts", filters);
  const [state, setState] = useState<State>({ heardAt: Date.now() });
  const [, setTick] = useState(0);

  useEffect(() => {
    const cancel = new AbortController();
    const watch = async () => {
      for (let after: number | undefined; !cancel.signal.aborted; ) {
        try {
          const signal = AbortSignal.any([cancel.signal, AbortSignal.timeout(STALE_MS)]);
          const view = await request<Api["BoardView"]>(withQuery("/api/v1/alerts", { ...filters, after }), { signal });
          after = view.version;
          setState({ url, view, heardAt: Date.now() });
        } catch (error) {
          after = undefined;
          if (!cancel.signal.aborted) setState((before) => ({ ...before, error: error as ApiError }));
          await new Promise((resolve) => setTimeout(resolve, RETRY_MS));
        }
      }
    };
    watch();
    return () => cancel.abort();
  }, [url]);

  useEffect(() => {
    const timer = setInterval(() => setTick((tick) => tick + 1), 1000);
    return () => clearInterval(timer);
  }, []);

  const age = Date.now() - state.heardAt;
  return {
    view: state.url === url ? state.view : undefined,
    now: state.view ? ms(state.view.now) + age : Date.now(),
    lost: state.error ?? (age > STALE_MS ? { status: 0, message: "The service did not answer." } : undefined),
  };
}
