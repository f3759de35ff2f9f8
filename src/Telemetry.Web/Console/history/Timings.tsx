import type { ComponentChildren } from "preact";
import { type Api, type Query, useApi, withQuery } from "../api";
import { currentQuery } from "../shell/location";
import { useRailroad } from "../shell/railroad";
import { Severity } from "../widgets/Cells";
import { Filter } from "../widgets/Filters";
import { Answer, Notice } from "../widgets/Notice";
import { counted, seconds, spoken } from "../words";
import { Samples } from "./Charts";
import { Export } from "./Export";

export function timerName({ kind, subject }: { kind: Api["MeasurementKind"]; subject: string }): string {
  return `${kind === "route-locking" ? "Switch" : "Signal"} ${subject}`;
}

function Plot({ of, name, children }: { of: { territory: string; site: string }; name: string; children: ComponentChildren }) {
  const railroad = useRailroad();
  return (
    <section class="card">
      <h2>
        {name} at {railroad.siteName(of.territory, of.site)} <small>{railroad.whereabouts(of.territory, of.site)}</small>
      </h2>
      {children}
    </section>
  );
}

function ElementFilter() {
  return currentQuery().subject ? <Filter name="subject" label="Element" any="All" choices={[]} /> : null;
}

export function Releases({ scope }: { scope: Query }) {
  const railroad = useRailroad();
  const { kind, subject } = currentQuery();
  const timers = useApi<Api["TimerRecordListing"]>(withQuery("/api/v1/history/releases", { ...scope, kind, subject }));
  return (
    <>
      <div class="toolbar">
        <Filter name="kind" label="Locking" any="Time and approach" choices={[["route-locking", "5 s after a train"]]} />
        <ElementFilter />
        <p class="aside">
          The timers nearest their limits, each with its last 200 releases. A cross is a breach. Click a mark to replay it.
        </p>
        <Export view="route-releases" query={scope} />
      </div>
      <Answer to={timers}>
        {({ items }) =>
          items.length === 0 ? (
            <Notice kind="empty" title="No such release was measured in this time" />
          ) : (
            <div class="plots">
              {items.map((timer) => (
                <Plot
                  key={[timer.territory, timer.site, timer.subject, timer.kind, timer.required_s].join()}
                  of={timer}
                  name={timerName(timer)}
                >
                  <p class="aside">
                    {spoken(timer.kind)}, {seconds(timer.required_s)} · {counted(timer.count, "release")} ·{" "}
                    {timer.quickest_s < timer.limit_s ? (
                      <Severity of="critical">quickest {seconds(timer.quickest_s)}</Severity>
                    ) : (
                      `quickest ${seconds(timer.quickest_s)}`
                    )}
                  </p>
                  <Samples of={timer} zone={railroad.zone(timer.territory)} limit={timer.limit_s} required={timer.required_s} />
                </Plot>
              ))}
            </div>
          )
        }
      </Answer>
    </>
  );
}

export function Throws({ scope }: { scope: Query }) {
  const railroad = useRailroad();
  const switches = useApi<Api["SwitchRecordListing"]>(withQuery("/api/v1/history/throws", { ...scope, subject: currentQuery().subject }));
  return (
    <>
      <div class="toolbar">
        <ElementFilter />
        <p class="aside">The switches with the longest throws, each with its last 200. Click a mark to replay it.</p>
        <Export view="switch-throws" query={scope} />
      </div>
      <Answer to={switches}>
        {({ items }) =>
          items.length === 0 ? (
            <Notice kind="empty" title="No switch was thrown in this time" />
          ) : (
            <div class="plots">
              {items.map((points) => (
                <Plot key={[points.territory, points.site, points.switch].join()} of={points} name={`Switch ${points.switch}`}>
                  <p class="aside">
                    {counted(points.count, "throw")} · mean {seconds(points.mean_s)} · longest {seconds(points.longest_s)}
                  </p>
                  <Samples of={points} zone={railroad.zone(points.territory)} />
                </Plot>
              ))}
            </div>
          )
        }
      </Answer>
    </>
  );
}
