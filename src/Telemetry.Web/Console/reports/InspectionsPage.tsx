import { type Api, useApi, withQuery } from "../api";
import { currentQuery } from "../shell/location";
import { useRailroad } from "../shell/railroad";
import { iso, local, ms } from "../time";
import { type Look, Place, State, StateTallies, Table } from "../widgets/Cells";
import { Filter, PlaceFilter } from "../widgets/Filters";
import { Answer, Notice } from "../widgets/Notice";
import { capitalized, counted, seconds, spoken } from "../words";

const STATUSES: Record<Api["InspectionStatus"], Look> = {
  failed: ["Failed", "critical", "broken", "Its last test did not pass"],
  overdue: ["Overdue", "critical", "critical", "Past its interval"],
  "no-record": ["No record", "warning", "search", "Required, and never recorded"],
  due: ["Due", "warning", "clock", "Its interval ends soon"],
  current: ["Current", "well", "check", "Tested in time"],
};

export function InspectionsPage() {
  const { territory, site, status } = currentQuery();
  const report = useApi<Api["InspectionReport"]>(withQuery("/api/v1/inspections", { territory, site, status }));
  return (
    <>
      <div class="toolbar">
        <h1>Inspections</h1>
        <PlaceFilter />
        <Filter name="status" label="Status" any="All" choices={Object.entries(STATUSES).map(([name, [label]]) => [name, label])} />
        <p class="aside">What telemetry saw is supporting evidence. It does not replace a test.</p>
      </div>
      <Answer to={report}>
        {({ today, counts, items, problems }) => {
          if (today === null) {
            return (
              <Notice kind="empty" title="No test records are set up">
                Start the service with --test-records and a CSV of place, equipment, test, date, result and who.
              </Notice>
            );
          }
          const more = counts.reduce((sum, row) => sum + ((status ?? row.status) === row.status ? row.count : 0), 0) - items.length;
          return (
            <>
              <StateTallies counts={counts.map((row) => [STATUSES[row.status], row.count])} />
              {problems.length > 0 && <p class="refusal prose">{problems.join("\n")}</p>}
              {items.length === 0 ? (
                <Notice kind="empty" title="No test matches" />
              ) : (
                <section class="card">
                  <Table headings={["Status", "Place", "Equipment and test", "Due", "Last test", "Telemetry last saw"]}>
                    {items.map((row) => (
                      <Row key={[row.territory, row.place, row.equipment, row.test].join()} row={row} />
                    ))}
                  </Table>
                  {more > 0 && (
                    <p class="aside">And {counted(more, "more test")}, none more pressing. Choose a place or a status to see them.</p>
                  )}
                </section>
              )}
            </>
          );
        }}
      </Answer>
    </>
  );
}

function Row({ row }: { row: Api["InspectionRow"] }) {
  const { territory, place } = row;
  const zone = useRailroad().zone(territory ?? undefined);
  const seen = (verdict: string, release: Api["TimedRelease"] | null) => {
    if (!release) return null;
    const [from, to] = [ms(release.time) - release.measured_s * 1000 - 15_000, ms(release.time) + 15_000];
    return (
      <a href={withQuery("/replay", { territory, site: place, from: iso(from), to: iso(to) })}>
        {verdict} {local(release.time, zone).date}: {seconds(release.measured_s)} of {seconds(release.required_s)}
      </a>
    );
  };
  return (
    <tr>
      <td>
        <State look={STATUSES[row.status]} />
      </td>
      <td>{territory === null ? place : <Place territory={territory} site={place} />}</td>
      <td class="place">
        <strong>
          {capitalized(row.equipment)}: {spoken(row.test).toLowerCase()}
        </strong>
        <small>
          {row.summary} {row.defect_code ?? row.section}
        </small>
      </td>
      <td class="when">{row.due}</td>
      <td class="place when">
        <span>{row.last_tested}</span>
        <small>{row.tested_by}</small>
      </td>
      <td class="place when">
        {seen("Held", row.seen_working)}
        {seen("Let go early", row.seen_failing)}
      </td>
    </tr>
  );
}
