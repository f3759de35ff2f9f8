import { useEffect, useState } from "preact/hooks";
import { type Query, withQuery } from "../api";

export function go(url: string, replace = false): void {
  history[replace ? "replaceState" : "pushState"](null, "", url);
  dispatchEvent(new PopStateEvent("popstate"));
}

export function currentQuery(): Partial<Record<string, string>> {
  return Object.fromEntries(new URLSearchParams(location.search));
}

/** Filters live in the URL, so that a view can be bookmarked or put on a wall. */
export function setQuery(changes: Query, replace = false): void {
  go(withQuery(location.pathname, { ...currentQuery(), ...changes }), replace);
}

function followLink(event: MouseEvent): void {
  const link = event.target instanceof Element ? event.target.closest("a") : null;
  const href = link?.getAttribute("href");
  if (!href?.startsWith("/") || /^\/(api|auth|openapi)\//.test(href) || event.ctrlKey || event.metaKey || event.shiftKey) return;
  event.preventDefault();
  go(href);
  scrollTo(0, 0);
}

/** The parts of the path. The caller is rendered again whenever the URL changes. */
export function usePath(): string[] {
  const [, setHref] = useState(location.href);
  useEffect(() => {
    const moved = () => setHref(location.href);
    addEventListener("popstate", moved);
    addEventListener("click", followLink);
    return () => {
      removeEventListener("popstate", moved);
      removeEventListener("click", followLink);
    };
  }, []);
  return location.pathname.split("/").filter(Boolean);
}
