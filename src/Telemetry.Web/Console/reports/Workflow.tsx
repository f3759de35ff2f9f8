import { useState } from "preact/hooks";
import { type Api, act } from "../api";
import { useRailroad } from "../shell/railroad";
import { fromInput, local, toInput } from "../time";
import { Options } from "../widgets/Filters";
import { Dialog, Field, Form, useAttempt } from "../widgets/Form";

const CAUSES: Record<Api["CauseKind"], string> = {
  "equipment-failure": "Equipment failure",
  "wiring-error": "Wiring error",
  "design-error": "Design error",
  "maintenance-error": "Maintenance error",
  "software-error": "Software error",
  "poor-shunt": "Poor shunt",
  "foreign-current": "Foreign current",
  weather: "Weather",
  "outside-damage": "Outside damage",
  "phantom-aspect": "Phantom aspect",
  other: "Other",
  "not-found": "Not found",
};

interface Props {
  report: Api["Report"];
  onChange: () => void;
}

export function DetailsForm({ report, onChange }: Props) {
  const editable = useRailroad().may("operator") && report.status !== "filed";
  const save = (field: (name: string) => string) =>
    act(`/api/v1/reports/${report.id}/details`, {
      cause_kind: (field("kind") || null) as Api["CauseKind"] | null,
      cause: field("cause"),
      corrective_action: field("action"),
      reporting_officer: field("officer"),
      trains: field("trains"),
    } satisfies Api["Details"]).then(onChange);
  const entered = [
    ["Kind of cause", report.cause_kind && CAUSES[report.cause_kind]],
    ["Cause", report.cause],
    ["Corrective action", report.corrective_action],
    ["Reporting officer", report.reporting_officer],
  ] as const;
  const [kind, setKind] = useState<string>(report.cause_kind ?? "");
  return (
    <section class="card">
      <h2>{report.status === "filed" ? "Entered by the railroad" : "For the railroad to enter"}</h2>
      {editable ? (
        <Form submit="Save" onSubmit={save} secondary>
          <Field label="Kind of cause, for the summary">
            <select name="kind" value={kind} onChange={(event) => setKind(event.currentTarget.value)}>
              <Options choices={[["", "Not yet entered"], ...Object.entries(CAUSES)]} />
            </select>
          </Field>
          <Field label="Cause">
            <textarea name="cause" rows={3} maxLength={2000} defaultValue={report.cause ?? ""} />
          </Field>
          <Field label="Corrective action">
            <textarea name="action" rows={3} maxLength={2000} defaultValue={report.corrective_action ?? ""} />
          </Field>
          <div class="fields">
            <Field label="Reporting officer">
              <input name="officer" maxLength={200} defaultValue={report.reporting_officer ?? ""} />
            </Field>
            <Field label="Trains, if known">
              <input name="trains" maxLength={200} defaultValue={report.named_trains ?? ""} />
            </Field>
          </div>
        </Form>
      ) : (
        <dl class="sheet">
          {entered.map(([label, value]) => (
            <div key={label}>
              <dt>{label}</dt>
              <dd class="prose">{value ?? "Not entered"}</dd>
            </div>
          ))}
        </dl>
      )}
    </section>
  );
}

export function Steps({ report, onChange }: Props) {
  const railroad = useRailroad();
  const [asking, setAsking] = useState<"dismiss" | "file" | "accident">();
  const { attempt, refusal } = useAttempt();
  const { id, status, zone, accident, evidence_sha256 } = report;
  if (status === "filed" || !railroad.may("operator")) return null;

  const close = () => setAsking(undefined);
  const decide = (decision: Api["Decision"]) => act(`/api/v1/reports/${id}/status`, { ...decision, evidence_sha256 }).finally(onChange);
  const flag = (field: (name: string) => string) =>
    act(`/api/v1/reports/${id}/accident`, {
      learned_at: fromInput(field("learned"), zone),
      telephoned_at: fromInput(field("telephoned"), zone),
    } satisfies Api["AccidentFlag"]).then(onChange);
  const step = (label: string, onClick: () => void, primary = false) => (
    <button type="button" class={primary ? "primary" : ""} onClick={onClick}>
      {label}
    </button>
  );
  const decides = railroad.may("admin");
  return (
    <>
      {step(accident ? "Accident and call" : "Flag an accident", () => setAsking("accident"))}
      {decides && status !== "draft" && step("Reopen", () => attempt(() => decide({ status: "draft" })))}
      {decides && status !== "dismissed" && step("Dismiss", () => setAsking("dismiss"))}
      {decides && status === "draft" && step("Confirm", () => attempt(() => decide({ status: "confirmed" })), true)}
      {decides && status === "confirmed" && step("Mark as filed", () => setAsking("file"), true)}
      {refusal}
      {asking === "dismiss" && (
        <Dialog
          title="Dismiss this report"
          submit="Dismiss it"
          onClose={close}
          onSubmit={(field) => decide({ status: "dismissed", reason: field("reason") })}
        >
          <Field label="Why there is nothing to report">
            <textarea name="reason" required maxLength={2000} rows={3} />
          </Field>
        </Dialog>
      )}
      {asking === "file" && (
        <Dialog
          title="Mark as filed"
          submit="Freeze it as filed"
          onClose={close}
          onSubmit={(field) => decide({ status: "filed", filed_on: field("date") })}
        >
          <p>Do this once you have sent the form to the FRA. The report and its evidence are then frozen, and that cannot be undone.</p>
          <Field label="Filed on">
            <input type="date" name="date" required defaultValue={local(Date.now(), zone).date} />
          </Field>
        </Dialog>
      )}
      {asking === "accident" && (
        <Dialog title="An accident resulted" submit="Record it" onClose={close} onSubmit={flag}>
          <p>49 CFR 233.5 allows 24 hours, from learning of it, to telephone the FRA. Empty the first time to remove the flag.</p>
          <Field label={`The railroad learned of it (${zone})`}>
            <input type="datetime-local" step={1} name="learned" defaultValue={toInput(accident?.learned_at ?? Date.now(), zone)} />
          </Field>
          <Field label={`The FRA was telephoned (${zone})`}>
            <input type="datetime-local" step={1} name="telephoned" defaultValue={toInput(accident?.telephoned_at, zone)} />
          </Field>
        </Dialog>
      )}
    </>
  );
}
