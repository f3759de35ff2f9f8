export const MINUTE = 60_000;
export const HOUR = 60 * MINUTE;
export const DAY = 24 * HOUR;

export type Time = string | number;

const formats = new Map<string, Intl.DateTimeFormat>();

function formatFor(timeZone: string): Intl.DateTimeFormat {
  const two = "2-digit";
  const fields = { year: "numeric", month: two, day: two, hour: two, minute: two, second: two, fractionalSecondDigits: 3 } as const;
  try {
    return new Intl.DateTimeFormat("en-US", { ...fields, hourCycle: "h23", timeZoneName: "short", timeZone });
  } catch {
    // An old browser may not know the zone. The label then says UTC, which is true.
    return formatFor("UTC");
  }
}

export function ms(time: Time): number {
  return new Date(time).getTime();
}

export function iso(time: Time): string {
  return new Date(time).toISOString();
}

export function local(time: Time, zone: string) {
  const format = formats.get(zone) ?? formatFor(zone);
  formats.set(zone, format);
  const part = Object.fromEntries(format.formatToParts(ms(time)).map(({ type, value }) => [type, value]));
  const clock = `${part.hour}:${part.minute}:${part.second}`;
  return {
    date: `${part.year}-${part.month}-${part.day}`,
    clock,
    exact: `${clock}.${part.fractionalSecond}`,
    zone: `${part.timeZoneName}`,
  };
}

/** Like "2026-03-02 06:01:20 CST". */
export function stamp(time: Time, zone: string, precision: "clock" | "exact" = "clock"): string {
  const at = local(time, zone);
  return `${at.date} ${at[precision]} ${at.zone}`;
}

/** As a datetime-local input spells it. */
export function toInput(time: Time | null | undefined, zone: string): string {
  if (!time || Number.isNaN(ms(time))) return "";
  const at = local(time, zone);
  return `${at.date}T${at.clock}`;
}

export function offsetAt(time: number, zone: string): number {
  return ms(`${toInput(time, zone)}Z`) - Math.floor(time / 1000) * 1000;
}

export function fromInput(text: string, zone: string): string | null {
  const wall = ms(`${text}Z`);
  return wall > DAY ? iso(wall - offsetAt(wall - offsetAt(wall, zone), zone)) : null;
}

export function span(duration: number): string {
  const whole = (unit: number) => Math.floor(Math.max(0, duration) / unit);
  if (duration < MINUTE) return `${whole(1000)} s`;
  if (duration < HOUR) return `${whole(MINUTE)} min`;
  return duration < 2 * DAY ? `${whole(HOUR)} h ${whole(MINUTE) % 60} min` : `${whole(DAY)} days`;
}
