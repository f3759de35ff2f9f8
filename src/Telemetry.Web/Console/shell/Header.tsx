import { useEffect, useLayoutEffect, useState } from "preact/hooks";
import { post } from "../api";
import { SoundToggle } from "../board/SoundToggle";
import { unacknowledged, type Watched } from "../board/useBoard";
import { local } from "../time";
import { Icon } from "../widgets/Icon";
import { currentQuery } from "./location";
import { useRailroad } from "./railroad";

const PAGES = [
  ["", "Alerts"],
  ["replay", "Replay"],
  ["history", "History"],
  ["reports", "Reports"],
  ["inspections", "Inspections"],
  ["recorders", "Recorders"],
] as const;

export function Header({ page = "", board }: { page?: string; board: Watched }) {
  const railroad = useRailroad();
  const waiting = unacknowledged(board.view);
  const current = page === "findings" ? "replay" : page;
  const clock = local(board.now, railroad.zone(currentQuery().territory));
  const name = PAGES.find(([path]) => path === current)?.[1];
  const stale = board.lost ? "NOT LIVE · " : "";
  useEffect(() => {
    document.title = `${stale}${waiting > 0 ? `(${waiting}) ` : ""}${name} · sigtel`;
  }, [stale, waiting, name]);

  return (
    <header>
      <a class="brand" href="/">
        <img src="/assets/icon.svg" alt="" />
        sigtel
      </a>
      <nav aria-label="Pages">
        {PAGES.map(([path, label]) => (
          <a key={path} href={`/${path}`} aria-current={path === current ? "page" : undefined}>
            {label}
            {path === "" && waiting > 0 && <span class="badge">{waiting}</span>}
            {path === "reports" && board.view !== undefined && board.view.reports.open > 0 && (
              <span class="badge plain">{board.view.reports.open}</span>
            )}
          </a>
        ))}
      </nav>
      <time class="clock">
        {clock.clock} <small>{clock.zone}</small>
      </time>
      <SoundToggle board={board} />
      <ThemeToggle />
      <Identity />
    </header>
  );
}

function ThemeToggle() {
  const usual = matchMedia("(prefers-color-scheme: light)").matches ? "light" : "dark";
  const [theme, setTheme] = useState(localStorage.getItem("theme") ?? usual);
  useLayoutEffect(() => {
    document.documentElement.style.colorScheme = theme;
  }, [theme]);
  const other = theme === "dark" ? "light" : "dark";
  const change = () => {
    localStorage.setItem("theme", other);
    setTheme(other);
  };
  return (
    <button type="button" class="quiet" aria-label={`Use the ${other} theme`} title={`Use the ${other} theme`} onClick={change}>
      <Icon name="theme" />
    </button>
  );
}

function Identity() {
  const { session } = useRailroad();
  if (session.methods.length === 0) {
    return (
      <input
        class="operator"
        aria-label="Your name, for the record"
        placeholder="Your name"
        maxLength={100}
        defaultValue={localStorage.getItem("operator") ?? ""}
        onInput={(event) => localStorage.setItem("operator", event.currentTarget.value.trim())}
      />
    );
  }
  return (
    <>
      <span class="who" title={session.roles.join(", ")}>
        {session.name}
      </span>
      <button type="button" class="quiet" onClick={() => post("/auth/sign-out", {}).finally(() => location.reload())}>
        Sign out
      </button>
    </>
  );
}
