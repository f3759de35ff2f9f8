import { useState } from "preact/hooks";
import { type Api, act } from "../api";
import { currentQuery, setQuery } from "../shell/location";
import { useRailroad } from "../shell/railroad";
import { ms, span } from "../time";
import { Severity } from "../widgets/Cells";
import { Filter, PlaceFilter, RuleFilter } from "../widgets/Filters";
import { Dialog, useAttempt } from "../widgets/Form";
import { Icon } from "../widgets/Icon";
import { Notice } from "../widgets/Notice";
import { counted } from "../words";
import { AlertRow } from "./AlertRow";
import { isTrusted } from "./Health";
import { MaintenanceDialog, ShelveDialog, Suppressions } from "./Suppressions";
import type { Watched } from "./useBoard";

type Asking = { shelve: Api["Alert"] } | { acknowledge: Api["Alert"][] } | "maintenance";

function acknowledge(alerts: Api["Alert"][]) {
  return act("/api/v1/acknowledgments", { alerts: alerts.map(({ id, revision }) => ({ id, revision })) } satisfies Api["Acknowledge"]);
}

export function BoardPage({ board }: { board: Watched }) {
  const { view, now, lost } = board;
  const { show = "" } = currentQuery();
  const operates = useRailroad().may("operator") && !lost;
  const [asking, setAsking] = useState<Asking>();
  const { attempt, refusal } = useAttempt();
  const waiting = view?.alerts.filter((alert) => alert.state !== "acknowledged") ?? [];
  const close = () => setAsking(undefined);
  const shelves = [
    ["", "Active", view?.tallies.reduce((sum, tally) => sum + tally.alerts, 0)],
    ["shelved", "Shelved", view && new Set(view.shelves.map((shelf) => shelf.id)).size],
    ["maintenance", "Maintenance", view?.windows.length],
  ] as const;

  return (
    <div class={lost ? "board stale" : "board"}>
      <h1 class="unseen">Alerts</h1>
      <Tallies board={board} />
      <div class="toolbar">
        <div class="segments">
          {shelves.map(([name, label, count]) => (
            <button key={name} type="button" aria-pressed={name === show} onClick={() => setQuery({ show: name })}>
              {label} <span class="figure">{count}</span>
            </button>
          ))}
        </div>
        <PlaceFilter />
        <RuleFilter />
        <Filter
          name="least"
          label="Severity"
          any="All"
          choices={[
            ["warning", "Warning and up"],
            ["critical", "Critical only"],
          ]}
        />
        {operates && (
          <div class="buttons">
            <button type="button" onClick={() => setAsking("maintenance")}>
              Plan maintenance
            </button>
            <button type="button" disabled={waiting.length === 0} onClick={() => setAsking({ acknowledge: waiting })}>
              Acknowledge all
            </button>
          </div>
        )}
      </div>
      {refusal}
      {view !== undefined && view.critical_elsewhere > 0 && (
        <a class="elsewhere" href="/">
          <Severity of="critical">{counted(view.critical_elsewhere, "unacknowledged critical alert")} outside this view</Severity>
        </a>
      )}
      {view && show !== "" && (
        <Suppressions suppressions={show === "shelved" ? view.shelves : view.windows} now={now} operates={operates} />
      )}
      <ol class="alerts" aria-label="Alerts">
        {view?.alerts.map((alert) => (
          <AlertRow
            key={alert.id}
            alert={alert}
            now={now}
            onAcknowledge={operates ? () => attempt(() => acknowledge([alert])) : undefined}
            onShelve={operates && show === "" ? () => setAsking({ shelve: alert }) : undefined}
          />
        ))}
      </ol>
      {view !== undefined && view.more > 0 && <p class="aside">{counted(view.more, "more alert")} will come up as these are dealt with.</p>}
      {!view?.alerts.length && <Quiet board={board} />}

      {asking === "maintenance" ? (
        <MaintenanceDialog onClose={close} />
      ) : asking && "shelve" in asking ? (
        <ShelveDialog alert={asking.shelve} onClose={close} />
      ) : (
        asking && (
          <Dialog title="Acknowledge all" submit="Acknowledge" onClose={close} onSubmit={() => acknowledge(asking.acknowledge)}>
            <p>
              This records that you have seen {counted(asking.acknowledge.length, "alert")}, of which{" "}
              {asking.acknowledge.filter((alert) => alert.severity === "critical").length} critical. Any that come meanwhile are left out.
            </p>
          </Dialog>
        )
      )}
    </div>
  );
}

function Tallies({ board }: { board: Watched }) {
  const { view, now, lost } = board;
  const live = !lost && view?.feed.state === "live";
  return (
    <div class="tallies">
      {(["critical", "warning", "info"] as const).map((severity) => {
        const tally = view?.tallies.find((candidate) => candidate.severity === severity);
        const known = tally !== undefined && (tally.alerts > 0 || isTrusted(board));
        return (
          <div key={severity} class={`tally card ${severity} ${tally?.unacknowledged ? "lit" : ""}`}>
            <b>{known ? tally.alerts : "?"}</b>
            <Severity of={severity} />
            <small>{!known ? "Not known" : tally.unacknowledged > 0 ? `${tally.unacknowledged} unacknowledged` : "None waiting"}</small>
          </div>
        );
      })}
      <div class={`tally card ${live ? "well" : "blind"}`}>
        <b>
          <Icon name={live ? "pulse" : "broken"} />
        </b>
        <span class="severity">{live ? "Live" : view || lost ? "Not live" : "Connecting"}</span>
        <small>{view?.feed.last_event ? `Last event ${span(now - ms(view.feed.last_event))} ago` : "No event seen"}</small>
      </div>
    </div>
  );
}

function Quiet({ board }: { board: Watched }) {
  const { show, ...filters } = currentQuery();
  if (!board.view && !board.lost) return <Notice kind="loading" title="Loading" />;
  if (show) return <Notice kind="empty" title={show === "shelved" ? "No alert is on the shelf" : "No alert is muted by maintenance"} />;
  if (!isTrusted(board)) {
    return (
      <Notice kind="error" title="This board cannot see the railway">
        It is empty for that reason. Do not take it to mean that all is well.
      </Notice>
    );
  }
  return (
    <Notice kind="well" title={Object.keys(filters).length > 0 ? "No alerts match these filters" : "No alerts"}>
      Events are arriving and are being judged.
    </Notice>
  );
}
