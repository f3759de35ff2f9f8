const PATHS = {
  critical: "M8 2h8l6 6v8l-6 6H8l-6-6V8zM12 7v6M12 16.5v.5",
  warning: "M12 3 22.5 21h-21zM12 10v5M12 17.7v.3",
  info: "M12 2a10 10 0 1 0 0 20 10 10 0 0 0 0-20zM12 11v6M12 7.2v.3",
  check: "m4 12.5 5.5 5.5L20 6.5",
  bell: "M5 17h14c-1.5-2-2-3-2-7a5 5 0 0 0-10 0c0 4-.5 5-2 7zM10 20.5h4",
  muted: "M5 17h14c-1.5-2-2-3-2-7a5 5 0 0 0-10 0c0 4-.5 5-2 7zM10 20.5h4M3 3l18 18",
  theme: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 3v18M12 8h8M12 12h9M12 16h8",
  broken: "M2 12h6l2-5M22 12h-6l-2 5M11 3l2 3M11 18l2 3",
  pulse: "M2 12h5l3-7 4 14 3-7h5",
  clock: "M12 3a9 9 0 1 0 0 18 9 9 0 0 0 0-18zM12 7v5l3.5 2",
  search: "M10.5 3.5a7 7 0 1 0 0 14 7 7 0 0 0 0-14zM16 16l5 5",
  play: "M7 4v16l13-8z",
  pause: "M8 4v16M16 4v16",
  back: "M6 5v14M19 5v14l-10-7z",
  forward: "M18 5v14M5 5v14l10-7z",
  download: "M12 3v12m-5-5 5 5 5-5M4 20h16",
  spinner: "M12 3a9 9 0 1 0 9 9",
};

export type IconName = keyof typeof PATHS;

export function Icon({ name }: { name: IconName }) {
  return (
    <svg class={`icon ${name === "spinner" ? name : ""}`} viewBox="0 0 24 24" aria-hidden="true">
      <path d={PATHS[name]} />
    </svg>
  );
}
