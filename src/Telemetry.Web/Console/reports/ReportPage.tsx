import { type Api, useApi } from "../api";
import { FindingTable } from "../history/FindingTable";
import { TimingDiagram } from "../replay/TimingDiagram";
import { stamp } from "../time";
import { Answer } from "../widgets/Notice";
import { capitalized } from "../words";
import { Downloads } from "./Downloads";
import { Due } from "./Due";
import { DetailsForm, Steps } from "./Workflow";

export function ReportPage({ id }: { id: string }) {
  const view = useApi<Api["ReportView"]>(`/api/v1/reports/${id}`);
  return <Answer to={view}>{(data) => <Report view={data} onChange={view.reload} />}</Answer>;
}

function Report({ view: { report, facts, callouts, news }, onChange }: { view: Api["ReportView"]; onChange: () => void }) {
  const findings = [...report.findings, ...report.related];
  return (
    <>
      <section class="card">
        <div class="toolbar">
          <strong class="tag status">{capitalized(report.status)}</strong>
          <span class="aside">{report.id}</span>
          <Due report={report} />
          <Downloads of={`reports/${report.id}`} />
          <Steps report={report} onChange={onChange} />
        </div>
        <h1>{report.summary}</h1>
        <p class="aside">This holds the facts for form FRA F 6180.14. It is not that form, and sigtel sends nothing to the FRA.</p>
        {callouts.map((text) => (
          <p key={text} class="refusal prose">
            {text}
          </p>
        ))}
        {news.length > 0 && (
          <div class="refusal">
            <strong>New evidence since filing. The filed report has not been changed.</strong>
            {news.map((text) => (
              <p key={text}>{text}</p>
            ))}
          </div>
        )}
      </section>
      <div class="halves report">
        <div class="answer">
          <section class="card">
            <dl class="sheet">
              {facts.map(({ label, value }) => (
                <div key={label}>
                  <dt>{label}</dt>
                  <dd class="prose">{value}</dd>
                </div>
              ))}
            </dl>
          </section>
          <Paragraphs title="What happened" texts={report.narrative} />
          {report.timing && (
            <section class="card">
              <TimingDiagram drawing={report.timing} />
            </section>
          )}
        </div>
        <div class="answer">
          <DetailsForm report={report} onChange={onChange} />
          <Paragraphs title="Doubts about the data" texts={report.doubts.length > 0 ? report.doubts : ["None was found."]} />
          <section class="card">
            <h2>Audit trail</h2>
            <ol class="trail">
              {report.trail.map(({ time, who, action, note }) => (
                <li key={time + action}>
                  <strong>{who}</strong> {action} <small>{stamp(time, report.zone)}</small>
                  <p class="aside prose">{note}</p>
                </li>
              ))}
            </ol>
          </section>
        </div>
      </div>
      {(
        [
          ["Findings", findings],
          ["Earlier findings on the same element", report.earlier],
        ] as const
      ).map(
        ([title, some]) =>
          some.length > 0 && (
            <section key={title} class="card">
              <h2>{title}</h2>
              <FindingTable findings={some} />
            </section>
          ),
      )}
    </>
  );
}

function Paragraphs({ title, texts }: { title: string; texts: string[] }) {
  return (
    <section class="card">
      <h2>{title}</h2>
      {texts.map((text) => (
        <p key={text} class="prose">
          {text}
        </p>
      ))}
    </section>
  );
}
