import { type Api, act } from "../api";
import { useRailroad } from "../shell/railroad";
import { fromInput, ms, span } from "../time";
import { Place, Table, When } from "../widgets/Cells";
import { Options, PlaceFields } from "../widgets/Filters";
import { Dialog, Field, useAttempt } from "../widgets/Form";
import { spoken } from "../words";

const DURATIONS = [
  ["60", "1 hour"],
  ["15", "15 minutes"],
  ["240", "4 hours"],
  ["480", "8 hours"],
  ["1440", "1 day"],
  ["10080", "7 days"],
] as const;

function ReasonAndDuration() {
  return (
    <>
      <Field label="For">
        <select name="minutes">
          <Options choices={DURATIONS} />
        </select>
      </Field>
      <Field label="Reason">
        <textarea name="reason" required maxLength={2000} rows={2} />
      </Field>
    </>
  );
}

export function ShelveDialog({ alert, onClose }: { alert: Api["Alert"]; onClose: () => void }) {
  const shelve = (field: (name: string) => string) =>
    act("/api/v1/shelves", { alert: alert.id, reason: field("reason"), minutes: Number(field("minutes")) } satisfies Api["Shelve"]);
  return (
    <Dialog title="Shelve this alert" submit="Shelve" onClose={onClose} onSubmit={shelve}>
      <p>{alert.parts[0]?.summary}</p>
      <p class="aside">It and its repeats leave the board until the time is up. Other faults there still show, and pagers are not muted.</p>
      <ReasonAndDuration />
    </Dialog>
  );
}

export function MaintenanceDialog({ onClose }: { onClose: () => void }) {
  const railroad = useRailroad();
  const plan = (field: (name: string) => string) =>
    act("/api/v1/maintenance", {
      territory: field("territory"),
      site: field("site"),
      starts: fromInput(field("starts"), railroad.zone(field("territory"))),
      minutes: Number(field("minutes")),
      reason: field("reason"),
    } satisfies Api["PlanMaintenance"]);
  return (
    <Dialog title="Plan maintenance" submit="Plan this work" onClose={onClose} onSubmit={plan}>
      <p class="aside">
        The site counts as blocked, and no one is notified of its warnings unless they outlast the window. A critical finding, such as a
        false proceed, is still raised at once.
      </p>
      <PlaceFields time="starts" label="From, if not now" />
      <ReasonAndDuration />
    </Dialog>
  );
}

function covers(suppression: Api["Suppression"]) {
  if (suppression.kind === "shelved") return `${spoken(suppression.rule)}, ${suppression.subject}`;
  return suppression.subject || (suppression.site ? "The whole site" : "The whole territory");
}

export function Suppressions({ suppressions, now, operates }: { suppressions: Api["Suppression"][]; now: number; operates: boolean }) {
  const { attempt, refusal } = useAttempt();
  if (suppressions.length === 0) return null;
  return (
    <div class="card">
      {refusal}
      <Table headings={["Place", "Covers", "Reason", "By", "From", "Ends in", "Action"]}>
        {suppressions.map((suppression) => (
          <tr key={`${suppression.id}/${suppression.site}/${suppression.subject}/${suppression.rule}`}>
            <td>
              <Place territory={suppression.territory} site={suppression.site} />
            </td>
            <td>{covers(suppression)}</td>
            <td class="prose">{suppression.reason}</td>
            <td>{suppression.who}</td>
            <td>
              <When time={suppression.starts} territory={suppression.territory} />
            </td>
            <td>{span(ms(suppression.ends) - now)}</td>
            <td>
              {operates && (
                <button
                  type="button"
                  onClick={() =>
                    attempt(() => act(`/api/v1/${suppression.kind === "shelved" ? "shelves" : "maintenance"}/${suppression.id}`))
                  }
                >
                  {suppression.kind === "shelved" ? "Unshelve" : "End now"}
                </button>
              )}
            </td>
          </tr>
        ))}
      </Table>
    </div>
  );
}
