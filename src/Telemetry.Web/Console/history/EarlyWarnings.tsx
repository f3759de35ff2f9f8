import type { ComponentChildren } from "preact";
import { type Api, type Query, useApi, withQuery } from "../api";
import { useRailroad } from "../shell/railroad";
import { local, ms, span, stamp } from "../time";
import { Place, Severity, Table } from "../widgets/Cells";
import { Answer, Notice } from "../widgets/Notice";
import { counted, seconds } from "../words";
import { timerName } from "./Timings";

export function EarlyWarnings({ scope }: { scope: Query }) {
  const railroad = useRailroad();
  const warnings = useApi<Api["EarlyWarnings"]>(withQuery("/api/v1/history/warnings", { ...scope, from: null }));
  return (
    <Answer to={warnings}>
      {({ as_of, timers, tracks }) => {
        if (as_of === null) return <Notice kind="empty" title="Nothing is stored yet" />;
        const method = `This looks at 90 days of timers and 35 days of track circuits, up to ${stamp(as_of, railroad.zone())}.`;
        if (timers.length + tracks.length === 0) {
          return (
            <Notice kind="well" title="No timer is drifting, and no track is getting worse">
              {method}
            </Notice>
          );
        }
        return (
          <section class="card">
            <h2>Heading for failure</h2>
            <p class="aside">{method}</p>
            <Table headings={["Trend", "Place", "What the record shows"]}>
              {timers.map(({ territory, site, ...timer }) => {
                const date = (time: string) => local(time, railroad.zone(territory)).date;
                const kind = timer.kind === "route-locking" ? timer.kind : null;
                return (
                  <Warning
                    key={[territory, site, timer.subject, timer.kind].join()}
                    trend="Timer drifting"
                    territory={territory}
                    site={site}
                  >
                    <a href={withQuery("/history/releases", { territory, site, subject: timer.subject, kind })}>
                      {timerName(timer)}: its {seconds(timer.required_s)} timer has gone from {seconds(timer.earlier_s)} to{" "}
                      {seconds(timer.latest_s)} since {date(timer.since)}.
                    </a>
                    <small>
                      At this rate it reaches its limit of {seconds(timer.limit_s)} around {date(timer.reaches_limit)}.
                    </small>
                  </Warning>
                );
              })}
              {tracks.map(({ territory, site, ...track }) => (
                <Warning key={[territory, site, track.track].join()} trend="Shunt worsening" territory={territory} site={site}>
                  <a href={withQuery("/history", { territory, site, subject: track.track, rule: "loss-of-shunt" })}>
                    Track {track.track} lost shunt on {counted(track.recent, "occasion")} in the last{" "}
                    {span(ms(as_of) - ms(track.recent_from))}.
                  </a>
                  <small>
                    It did on {track.earlier} in the {span(ms(track.recent_from) - ms(track.watched_from))} before that.
                  </small>
                </Warning>
              ))}
            </Table>
          </section>
        );
      }}
    </Answer>
  );
}

function Warning({ trend, territory, site, children }: { trend: string; territory: string; site: string; children: ComponentChildren }) {
  return (
    <tr>
      <td>
        <Severity of="warning">{trend}</Severity>
      </td>
      <td>
        <Place territory={territory} site={site} />
      </td>
      <td class="story">{children}</td>
    </tr>
  );
}
