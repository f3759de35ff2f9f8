import type { components } from "openapi";
import { useEffect, useState } from "preact/hooks";

export type Api = components["schemas"];
export type Query = Record<string, string | number | null | undefined>;

export class ApiError extends Error {
  /** The status is 0 when nothing answered. */
  constructor(
    readonly status: number,
    message: string,
  ) {
    super(message);
  }
}

export function withQuery(path: string, query: Query): string {
  const given = Object.entries(query).filter(([, value]) => (value ?? "") !== "");
  return given.length === 0 ? path : `${path}?${new URLSearchParams(given.map(([name, value]) => [name, `${value}`]))}`;
}

export async function request<T>(url: string, init: RequestInit = {}): Promise<T> {
  let response: Response | undefined;
  try {
    response = await fetch(url, init);
    const body = await response.json();
    if (response.ok) return body;
    throw new ApiError(response.status, (body as Api["ProblemDetail"]).detail ?? response.statusText);
  } catch (error) {
    if (error instanceof ApiError) throw error;
    throw new ApiError(0, response?.ok === false ? `The service answered ${response.status}.` : "The service did not answer.");
  }
}

/** Where there is no sign-in, actions are stored under the name that the operator has typed. */
export function act<T>(path: string, body?: unknown): Promise<T> {
  const url = withQuery(path, { by: localStorage.getItem("operator") });
  return body === undefined ? request(url, { method: "DELETE" }) : post(url, body);
}

export function post<T>(url: string, body: unknown): Promise<T> {
  return request(url, { method: "POST", headers: { "Content-Type": "application/json" }, body: JSON.stringify(body) });
}

export interface Loaded<T> {
  /** The last answer, which stays while the next is on its way. */
  data?: T;
  error?: ApiError;
  loading: boolean;
  reload: () => void;
}

export function useApi<T>(url: string | null): Loaded<T> {
  const [attempt, setAttempt] = useState(0);
  const [state, setState] = useState<{ url?: string; data?: T; error?: ApiError }>({});
  useEffect(() => {
    if (url === null) return;
    const cancel = new AbortController();
    request<T>(url, { signal: cancel.signal }).then(
      (data) => cancel.signal.aborted || setState({ url, data }),
      (error: ApiError) => cancel.signal.aborted || setState({ url, error }),
    );
    return () => cancel.abort();
  }, [url, attempt]);
  return { ...state, loading: state.url !== url, reload: () => setAttempt((count) => count + 1) };
}
