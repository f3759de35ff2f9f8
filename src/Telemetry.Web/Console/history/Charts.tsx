import { type ScaleLinear, scaleLinear, scaleUtc } from "d3-scale";
import type { ComponentChildren } from "preact";
import { type Api, type Query, withQuery } from "../api";
import { currentQuery } from "../shell/location";
import { DAY, iso, local, MINUTE, ms, offsetAt, stamp } from "../time";
import { useWidth } from "../widgets/useWidth";
import { seconds } from "../words";

export const SEVERITIES = ["critical", "warning", "info"] as const;

type Scale = ScaleLinear<number, number>;
type Counts = Partial<Record<Api["Severity"], number>>;

const LEFT = 46;
const BOTTOM = 22;

const sum = (counts: Counts) => SEVERITIES.reduce((total, severity) => total + (counts[severity] ?? 0), 0);
const narrowed = (filter: Query) => withQuery(location.pathname, { ...currentQuery(), ...filter });

interface FrameProps {
  label: string;
  times: [number, number];
  values: [number, number];
  zone: string;
  height: number;
  unit?: string;
  children: (x: Scale, y: Scale) => ComponentChildren;
}

/** Time across, ticked at round times of the zone, and a quantity up. */
function Frame({ label, times: [from, to], values, zone, height, unit, children }: FrameProps) {
  const { ref, width } = useWidth();
  const x = scaleLinear([from, to], [LEFT + 10, width - 40]);
  const y = scaleLinear(values, [height - BOTTOM, 8]).nice(4);
  const ticks = scaleUtc([from + offsetAt(from, zone), to + offsetAt(to, zone)], [0, 1])
    .ticks(Math.max(2, width / 130))
    .map((wall) => wall.getTime() - offsetAt(wall.getTime() - offsetAt(from, zone), zone));
  const tickText = (time: number) => {
    const at = local(time, zone);
    if (at.clock === "00:00:00") return to - from > 300 * DAY ? at.date : at.date.slice(5);
    return to - from < 5 * MINUTE ? at.clock : at.clock.slice(0, 5);
  };
  return (
    <div ref={ref}>
      {width > 0 && (
        <svg class="chart" viewBox={`0 0 ${width} ${height}`} aria-label={label}>
          <title>{label}</title>
          {y
            .ticks(4)
            .filter((value) => unit || Number.isInteger(value))
            .map((value) => (
              <g key={value} transform={`translate(0 ${y(value)})`}>
                <line x1={LEFT} x2={width} />
                <text x={LEFT - 6} y={4} text-anchor="end">
                  {value.toLocaleString("en-US")}
                  {unit}
                </text>
              </g>
            ))}
          {ticks.map((time) => (
            <text key={time} x={x(time)} y={height - 5} text-anchor="middle">
              {tickText(time)}
            </text>
          ))}
          {children(x, y)}
        </svg>
      )}
      <small class="range">
        {stamp(from, zone)} to {stamp(to, zone)}
      </small>
    </div>
  );
}

/** Critical is at the bottom and solid, warning is striped and info is hollow. */
export function Periods({ periods, zone }: { periods: Api["PeriodCount"][]; zone: string }) {
  const times: [number, number] = [ms(periods[0]?.from ?? 0), ms(periods.at(-1)?.to ?? 1)];
  return (
    <Frame label="Findings over time" times={times} values={[0, Math.max(...periods.map(sum))]} zone={zone} height={190}>
      {(x, y) => (
        <>
          <pattern id="stripes" width="5" height="5" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
            <rect width="3.5" height="5" />
          </pattern>
          {periods.map((period) => {
            const [left, right] = [x(ms(period.from)), x(ms(period.to))];
            const width = Math.min(Math.max((right - left) * 0.8, 1), 60);
            let below = 0;
            return (
              <a key={period.from} href={narrowed({ from: period.from, to: period.to })} tabIndex={-1}>
                <title>{`${stamp(period.from, zone)}: ${SEVERITIES.map((name) => `${period[name]} ${name}`).join(", ")}`}</title>
                {SEVERITIES.filter((name) => period[name] > 0).map((name) => {
                  below += period[name];
                  const height = y(0) - y(period[name]);
                  return <rect key={name} class={name} x={(left + right - width) / 2} y={y(below)} width={width} height={height} />;
                })}
              </a>
            );
          })}
        </>
      )}
    </Frame>
  );
}

export function Bars({ bars }: { bars: { label: string; counts: Counts; filter: Query }[] }) {
  const most = Math.max(...bars.map((bar) => sum(bar.counts)));
  return (
    <div class="bars">
      {bars.map(({ label, counts, filter }) => (
        <a key={label} href={narrowed(filter)} title={label}>
          <span>{label}</span>
          <Bar counts={counts} most={most} />
          <b>{sum(counts).toLocaleString("en-US")}</b>
        </a>
      ))}
    </div>
  );
}

export function Bar({ counts, most }: { counts: Counts; most: number }) {
  return (
    <span class="bar">
      {SEVERITIES.filter((name) => counts[name]).map((name) => (
        <i key={name} class={name} style={{ width: `${(100 * (counts[name] ?? 0)) / most}%` }} />
      ))}
    </span>
  );
}

interface SamplesProps {
  of: { territory: string; site: string; samples: Api["Sample"][] };
  zone: string;
  limit?: number;
  required?: number;
}

/** A breach is a cross. A release that waited far beyond its timer is drawn at the top, so as not to flatten the rest. */
export function Samples({ of: { territory, site, samples }, zone, limit, required }: SamplesProps) {
  const [first, last] = [ms(samples[0]?.time ?? 0), ms(samples.at(-1)?.time ?? 0)];
  const margin = last > first ? 0 : MINUTE;
  const ceiling = required === undefined ? Number.POSITIVE_INFINITY : 2.5 * required;
  const values = [...samples.map((sample) => Math.min(sample.seconds, ceiling)), limit ?? 0, required ?? 0];
  const [low, high] = [Math.min(...values), Math.max(...values)];
  const room = (high - low) * 0.12 || 1;
  return (
    <Frame
      label="Seconds taken"
      times={[first - margin, last + margin]}
      values={[Math.max(0, low - room), high + room]}
      zone={zone}
      height={160}
      unit=" s"
    >
      {(x, y) => (
        <>
          {required !== undefined && required !== limit && <path class="required" d={`M${LEFT} ${y(required)}H${x.range()[1]}`} />}
          {limit !== undefined && (
            <g class="limit" transform={`translate(0 ${y(limit)})`}>
              <path d={`M${LEFT} 0H${x.range()[1]}`} />
              <text x={(x.range()[1] ?? 0) + 4} y={4}>
                limit
              </text>
            </g>
          )}
          {samples.map(({ time, seconds: taken }) => {
            const around = { territory, site, from: iso(ms(time) - (required ? taken * 1000 : 0) - 15_000), to: iso(ms(time) + 30_000) };
            const mark = taken < (limit ?? 0) ? "breach" : taken > ceiling ? "beyond" : "sound";
            const shape = { breach: "m-4-4 8 8m0-8-8 8", beyond: "m-3 2 3-5 3 5z", sound: "h.01" }[mark];
            return (
              <a key={`${time}${taken}`} href={withQuery("/replay", around)} tabIndex={-1}>
                <title>{`${seconds(taken)} at ${stamp(time, zone)}`}</title>
                <path class={mark} d={`M${x(ms(time))} ${y(Math.min(taken, ceiling))}${shape}`} />
              </a>
            );
          })}
        </>
      )}
    </Frame>
  );
}
