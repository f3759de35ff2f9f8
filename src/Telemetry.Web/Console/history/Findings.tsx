import { useState } from "preact/hooks";
import { type Api, type Query, useApi, withQuery } from "../api";
import { currentQuery, setQuery } from "../shell/location";
import { useRailroad } from "../shell/railroad";
import { Severity } from "../widgets/Cells";
import { Filter, RuleFilter } from "../widgets/Filters";
import { Field } from "../widgets/Form";
import { Answer, Notice } from "../widgets/Notice";
import { capitalized, counted, spoken } from "../words";
import { Bars, Periods, SEVERITIES } from "./Charts";
import { Export } from "./Export";
import { FindingTable } from "./FindingTable";

const MOST_BARS = 8;

export function Findings({ scope }: { scope: Query }) {
  const railroad = useRailroad();
  const { territory, rule, severity, subject, q } = currentQuery();
  const query = { ...scope, rule, severity, subject, q };
  const zone = railroad.zone(territory);
  const counts = useApi<Api["FindingCounts"]>(withQuery("/api/v1/history/counts", { ...query, zone }));
  return (
    <>
      <div class="toolbar">
        <Field label="Search">
          <input
            key={q}
            type="search"
            class={q ? "set" : ""}
            placeholder="Words, or a defect code"
            defaultValue={q}
            onChange={(event) => setQuery({ q: event.currentTarget.value })}
          />
        </Field>
        <RuleFilter />
        <Filter name="severity" label="Severity" any="All" choices={SEVERITIES.map((name) => [name, capitalized(name)])} />
        {subject && <Filter name="subject" label="Element" any="All" choices={[]} />}
        <Export view="findings" query={query} />
      </div>
      <Answer to={counts}>
        {({ total, bucket, periods, rules, sites }) =>
          total === 0 ? (
            <Notice kind="empty" title="No findings match">
              Try a longer time, or fewer filters.
            </Notice>
          ) : (
            <>
              <div class="overview">
                <section class="card">
                  <div class="toolbar">
                    <h2>
                      {counted(total, "finding")}, by {bucket}
                    </h2>
                    <div class="buttons legend">
                      {SEVERITIES.map((name) => (
                        <Severity key={name} of={name} />
                      ))}
                    </div>
                  </div>
                  <Periods periods={periods} zone={zone} />
                </section>
                <section class="card">
                  <h2>Commonest rules</h2>
                  <Bars
                    bars={rules.slice(0, MOST_BARS).map((row) => ({
                      label: spoken(row.rule),
                      counts: { [row.severity]: row.count },
                      filter: { rule: row.rule },
                    }))}
                  />
                </section>
                <section class="card">
                  <h2>Worst sites</h2>
                  <Bars
                    bars={sites.slice(0, MOST_BARS).map((row) => ({
                      label: `${railroad.siteName(row.territory, row.site)} · ${row.territory}`,
                      counts: row,
                      filter: { territory: row.territory, site: row.site },
                    }))}
                  />
                </section>
              </div>
              <section class="card">
                <FindingPages key={JSON.stringify(query)} query={query} />
              </section>
            </>
          )
        }
      </Answer>
    </>
  );
}

function FindingPages({ query }: { query: Query }) {
  const [cursors, setCursors] = useState<string[]>([]);
  const page = useApi<Api["FindingPage"]>(withQuery("/api/v1/findings", { ...query, limit: 25, cursor: cursors.at(-1) }));
  return (
    <Answer to={page}>
      {({ items, next }) => (
        <>
          <FindingTable findings={items} />
          <div class="buttons">
            <button type="button" disabled={cursors.length === 0} onClick={() => setCursors(cursors.slice(0, -1))}>
              Newer
            </button>
            <button type="button" disabled={next === null || page.loading} onClick={() => next && setCursors([...cursors, next])}>
              Older
            </button>
          </div>
        </>
      )}
    </Answer>
  );
}
