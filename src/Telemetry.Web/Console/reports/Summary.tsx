import { type Api, useApi } from "../api";
import { setQuery } from "../shell/location";
import { Count, Table } from "../widgets/Cells";
import { Field } from "../widgets/Form";
import { Answer, Notice } from "../widgets/Notice";
import { counted } from "../words";
import { Downloads } from "./Downloads";

export function Summary({ period }: { period: string }) {
  const path = `summaries/${encodeURIComponent(period)}`;
  const summary = useApi<Api["PeriodSummary"]>(`/api/v1/${path}`);
  return (
    <>
      <div class="toolbar">
        <Field label="A month, like 2026-03, or a year">
          <input
            key={period}
            defaultValue={period}
            onChange={(event) => setQuery({ period: event.currentTarget.value.trim() || period })}
          />
        </Field>
        <Downloads of={path} />
      </div>
      <Answer to={summary}>
        {({ title, all, dismissed, withdrawn, by_cause, by_site }) => {
          const others = `Not counted: ${dismissed} dismissed, and ${counted(withdrawn, "draft")} whose findings were withdrawn.`;
          if (all.total === 0) {
            return (
              <Notice kind="empty" title={`No reports in ${title}`}>
                {others}
              </Notice>
            );
          }
          return (
            <>
              <h2>
                {counted(all.total, "report")} in {title} <small>{others}</small>
              </h2>
              <div class="halves">
                <Lines by="Cause" lines={by_cause} />
                <Lines by="Site" lines={by_site} />
              </div>
            </>
          );
        }}
      </Answer>
    </>
  );
}

function Lines({ by, lines }: { by: string; lines: Api["SummaryLine"][] }) {
  return (
    <section class="card">
      <Table headings={[by, "#Filed", "#Confirmed", "#Draft", "#Total"]}>
        {lines.map(({ name, filed, confirmed, draft, total }) => (
          <tr key={name}>
            <td>{name}</td>
            <Count of={filed} />
            <Count of={confirmed} />
            <Count of={draft} />
            <Count of={total} />
          </tr>
        ))}
      </Table>
    </section>
  );
}
