import { useState } from "preact/hooks";
import { type Api, act, useApi, withQuery } from "../api";
import type { Watched } from "../board/useBoard";
import { currentQuery, go, setQuery } from "../shell/location";
import { useRailroad } from "../shell/railroad";
import { fromInput, local } from "../time";
import { Place, Severity, Table, When } from "../widgets/Cells";
import { PlaceFields, PlaceFilter } from "../widgets/Filters";
import { Dialog, Field } from "../widgets/Form";
import { Answer, Notice } from "../widgets/Notice";
import { capitalized } from "../words";
import { Due } from "./Due";
import { Summary } from "./Summary";

const MOST_SHOWN = 200;

export function ReportsPage({ board }: { board: Watched }) {
  const railroad = useRailroad();
  const { territory, site, show = "open", period } = currentQuery();
  const [entering, setEntering] = useState(false);

  // The count of open reports changes when one is drafted, which is the cue to ask again.
  const url = `${withQuery("/api/v1/reports", { territory, site, show, limit: MOST_SHOWN })}#${board.view?.reports.open}`;
  const reports = useApi<Api["ReportHeadListing"]>(period ? null : url);
  return (
    <>
      <div class="toolbar">
        <h1>False-proceed reports</h1>
        <div class="segments">
          {["open", "filed", "dismissed"].map((name) => (
            <button key={name} type="button" aria-pressed={!period && name === show} onClick={() => setQuery({ show: name, period: null })}>
              {capitalized(name)}
            </button>
          ))}
          <button
            type="button"
            aria-pressed={!!period}
            onClick={() => setQuery({ period: local(board.now, railroad.zone()).date.slice(0, 7) })}
          >
            Summary
          </button>
        </div>
        {!period && <PlaceFilter />}
        {railroad.may("operator") && (
          <div class="buttons">
            <button type="button" onClick={() => setEntering(true)}>
              Enter a failure by hand
            </button>
          </div>
        )}
      </div>
      {period ? (
        <Summary period={period} />
      ) : (
        <Answer to={reports}>
          {({ items }) =>
            items.length === 0 ? (
              <Notice kind="empty" title={`No ${show} reports`}>
                One is drafted within seconds of each reportable finding.
              </Notice>
            ) : (
              <List reports={items} />
            )
          }
        </Answer>
      )}
      {entering && <EntryDialog onClose={() => setEntering(false)} />}
    </>
  );
}

function List({ reports }: { reports: Api["ReportHead"][] }) {
  return (
    <section class="card">
      <Table headings={["Status", "Due", "When", "Place", "What happened"]}>
        {reports.map((report) => (
          <tr key={report.id}>
            <td>
              <span class="tag">{capitalized(report.status)}</span>
            </td>
            <td class="place when">
              <Due report={report} />
              <small>{report.filed_on ? `Filed ${report.filed_on}` : report.due}</small>
            </td>
            <td>
              <When time={report.start} territory={report.territory} />
            </td>
            <td>
              <Place territory={report.territory} site={report.site} />
            </td>
            <td class="story">
              <a href={`/reports/${report.id}`}>{report.summary}</a>
              <small>
                {report.id}
                {report.manual && <span class="repeats">Entered by hand</span>}
                {report.withdrawn && report.status !== "draft" && <span class="repeats">Findings since withdrawn</span>}
              </small>
              {report.accident_learned_at && !report.accident_telephoned_at && (
                <Severity of="critical">Accident: the FRA must be telephoned</Severity>
              )}
            </td>
          </tr>
        ))}
      </Table>
      {reports.length === MOST_SHOWN && <p class="aside">These are the first {MOST_SHOWN}. Choose a territory to see others.</p>}
    </section>
  );
}

function EntryDialog({ onClose }: { onClose: () => void }) {
  const railroad = useRailroad();
  const enter = async (field: (name: string) => string) => {
    const { report } = await act<Api["ReportView"]>("/api/v1/reports", {
      territory: field("territory"),
      site: field("site"),
      start: fromInput(field("start"), railroad.zone(field("territory"))) ?? "",
      device: field("device"),
      aspect_shown: field("shown"),
      aspect_intended: field("intended"),
      description: field("description"),
    } satisfies Api["ManualEntry"]);
    go(`/reports/${report.id}`);
  };
  return (
    <Dialog title="Enter a failure by hand" submit="Draft the report" onClose={onClose} onSubmit={enter}>
      <p class="aside">For a failure that no recorder sees, such as a phantom aspect.</p>
      <PlaceFields time="start" label="When" required />
      <Field label="Device">
        <input name="device" required maxLength={200} placeholder="Signal 2E, top unit" />
      </Field>
      <div class="fields">
        <Field label="Aspect shown">
          <input name="shown" maxLength={200} />
        </Field>
        <Field label="Aspect intended">
          <input name="intended" maxLength={200} />
        </Field>
      </div>
      <Field label="What was seen">
        <textarea name="description" required maxLength={2000} rows={4} />
      </Field>
    </Dialog>
  );
}
