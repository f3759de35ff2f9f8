import { type Api, useApi, withQuery } from "../api";
import { span } from "../time";
import { Count, type Look, Place, State, StateTallies, Table, When } from "../widgets/Cells";
import { Answer, Notice } from "../widgets/Notice";
import { counted } from "../words";
import { Export } from "./Export";
import { currentScope, ScopeFilter } from "./HistoryPage";

const STATES: Record<Api["RecorderState"], Look> = {
  silent: ["Silent", "critical", "broken", "Past its heartbeat now"],
  "never-heard": ["Never heard", "warning", "warning", "No event is stored"],
  unlisted: ["Unlisted", "warning", "search", "In no territory"],
  faults: ["Had faults", "info", "info", "Gaps, silences or a bad clock"],
  well: ["Well", "well", "check", "No fault in this time"],
};

export function RecordersPage() {
  const scope = currentScope();
  const report = useApi<Api["RecorderReport"]>(withQuery("/api/v1/recorders", scope));
  return (
    <>
      <div class="toolbar">
        <h1>Recorders</h1>
        <ScopeFilter />
        <Export view="events" query={scope} />
      </div>
      <Answer to={report}>
        {({ counts, items }) => {
          const more = counts.reduce((sum, { count }) => sum + count, 0) - items.length;
          if (items.length === 0) return <Notice kind="empty" title="There is no recorder here" />;
          return (
            <>
              <StateTallies counts={counts.map(({ state, count }) => [STATES[state], count])} />
              <section class="card">
                <Table headings={["State", "Unit", "Place", "Last event", "#Heartbeat", "#Gaps", "#Silences", "#Clock faults"]}>
                  {items.map(({ unit, territory, site, ...health }) => (
                    <tr key={unit}>
                      <td>
                        <State look={STATES[health.state]} />
                      </td>
                      <td>
                        <a href={withQuery("/history", { from: scope.from, to: scope.to, subject: unit })}>{unit}</a>
                      </td>
                      <td>{site === null ? territory : <Place territory={territory} site={site} />}</td>
                      <td>{health.last_event && <When time={health.last_event} territory={territory} />}</td>
                      <td class="number">{health.heartbeat_s === null ? "None" : span(health.heartbeat_s * 1000)}</td>
                      <Count of={health.gaps} />
                      <Count of={health.silences} />
                      <Count of={health.clock_faults} />
                    </tr>
                  ))}
                </Table>
                {more > 0 && (
                  <p class="aside">And {counted(more, "more recorder")}, none worse than these. Choose a territory to see them.</p>
                )}
              </section>
            </>
          );
        }}
      </Answer>
    </>
  );
}
