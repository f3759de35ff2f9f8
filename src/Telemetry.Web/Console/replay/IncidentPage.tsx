import { type Api, act, useApi, withQuery } from "../api";
import type { Watched } from "../board/useBoard";
import { useRailroad } from "../shell/railroad";
import { stamp } from "../time";
import { Place, Severity } from "../widgets/Cells";
import { useAttempt } from "../widgets/Form";
import { Icon } from "../widgets/Icon";
import { Answer } from "../widgets/Notice";
import { spoken } from "../words";
import { Player } from "./Player";
import { TrainFacts } from "./TrainFacts";

export function IncidentPage({ id, board }: { id: string; board: Watched }) {
  // The board's revision of it changes when it does, which is the cue to ask again.
  const alert = board.view?.alerts.find((candidate) => candidate.parts.some((part) => part.id === id));
  const finding = useApi<Api["Finding"]>(`/api/v1/findings/${id}#${alert?.revision ?? ""}`);
  return (
    <Answer to={{ ...finding, loading: false }}>
      {(found) => (
        <>
          <Facts finding={found} alert={alert} />
          <Player of={{ finding: found.id }} focus={found.start} revision={alert?.revision} />
        </>
      )}
    </Answer>
  );
}

function Facts({ finding, alert }: { finding: Api["Finding"]; alert?: Api["Alert"] }) {
  const railroad = useRailroad();
  const { territory, site, subject, rule, measure } = finding;
  const zone = railroad.zone(territory);
  const actions = useApi<Api["OperatorActionListing"]>(`/api/v1/actions?finding=${finding.id}#${alert?.state ?? ""}`);
  const link = useApi<Api["ReportLink"]>(finding.reportable ? `/api/v1/findings/${finding.id}/report` : null);
  const seen = actions.data?.items.at(-1);
  const { attempt, refusal } = useAttempt();
  return (
    <section class={`incident card ${finding.severity}`}>
      <div class="toolbar">
        <Severity of={finding.severity} />
        <strong>{spoken(rule)}</strong>
        {finding.reportable && <span class="tag">Reportable under 49 CFR 233.7</span>}
        {finding.end === null && !finding.withdrawn && <span class="tag">Still active</span>}
        <div class="buttons">
          {link.data?.report && <a href={`/reports/${link.data.report}`}>Its report</a>}
          <a href={withQuery("/history", { territory, site, subject })}>Other findings on this element</a>
          {seen ? (
            <span>
              <Icon name="check" /> Acknowledged by {seen.who}, {stamp(seen.time, zone)}
            </span>
          ) : (
            alert &&
            railroad.may("operator") && (
              <button
                type="button"
                class="primary"
                onClick={() => attempt(() => act("/api/v1/acknowledgments", { alerts: [{ id: alert.id, revision: alert.revision }] }))}
              >
                {alert.count > 1 ? `Acknowledge all ${alert.count} findings of its alert` : "Acknowledge"}
              </button>
            )
          )}
        </div>
      </div>
      {refusal}
      <h1>{finding.summary}</h1>
      {finding.withdrawn && <p class="refusal">This finding was withdrawn. {finding.withdrawn_reason}</p>}
      <dl class="facts">
        <div>
          <dt>Where</dt>
          <dd>
            <Place territory={territory} site={site} />
          </dd>
        </div>
        <div>
          <dt>When</dt>
          <dd>
            {stamp(finding.start, zone, "exact")}
            {finding.end && finding.end !== finding.start && <small>until {stamp(finding.end, zone, "exact")}</small>}
          </dd>
        </div>
        <TrainFacts finding={finding} zone={zone} />
        {finding.measured !== null && (
          <div>
            <dt>Measured</dt>
            <dd>
              {finding.measured} {measure}
              {finding.limit !== null && (
                <small>
                  against a limit of {finding.limit} {measure}
                </small>
              )}
            </dd>
          </div>
        )}
        <div>
          <dt>The rule</dt>
          <dd>
            {railroad.rules.find((known) => known.name === rule)?.meaning}
            {finding.section && (
              <small>
                49 CFR {finding.section}
                {finding.defect_code && ` · FRA defect code ${finding.defect_code}`}
              </small>
            )}
          </dd>
        </div>
      </dl>
    </section>
  );
}
