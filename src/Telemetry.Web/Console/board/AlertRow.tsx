import type { Api } from "../api";
import { useRailroad } from "../shell/railroad";
import { local, ms, span } from "../time";
import { Place, Severity } from "../widgets/Cells";
import { Icon } from "../widgets/Icon";
import { spoken } from "../words";

const MOST_PARTS = 4;

interface Props {
  alert: Api["Alert"];
  now: number;
  onAcknowledge?: () => void;
  onShelve?: () => void;
}

export function AlertRow({ alert, now, onAcknowledge, onShelve }: Props) {
  const zone = useRailroad().zone(alert.territory);
  const [lead, ...others] = alert.parts;
  if (!lead) return null;
  const at = local(lead.start, zone);
  const seen = alert.acknowledgment;
  return (
    <li class={`alert ${alert.severity} ${alert.state}`}>
      <div class="flag">
        <Severity of={alert.severity} />
        <small>{alert.open ? "Still active" : "Cleared"}</small>
      </div>
      <Place territory={alert.territory} site={lead.site} />
      <div class="story">
        <a href={`/findings/${lead.id}`}>{lead.summary}</a>
        <small>
          {spoken(lead.rule)}
          <Repeats count={lead.count} />
        </small>
        {others.slice(0, MOST_PARTS).map((part) => (
          <a key={part.id} class="part" href={`/findings/${part.id}`}>
            <Severity of={part.severity}>
              <span class="unseen">{part.severity}</span>
            </Severity>
            <span>
              {part.summary}
              <Repeats count={part.count} />
            </span>
          </a>
        ))}
        {others.length > MOST_PARTS && <small>and {others.length - MOST_PARTS} more at this place</small>}
      </div>
      <div class="age">
        <strong>{ms(lead.start) > now + 60_000 ? "Dated ahead" : `${span(now - ms(lead.start))} ago`}</strong>
        <small>
          {at.date !== local(now, zone).date && `${at.date} `}
          {at.clock} {at.zone}
        </small>
      </div>
      <div class="buttons">
        {seen ? (
          <span class="seen" title={seen.note}>
            <span>
              <Icon name="check" /> Acknowledged
            </span>
            <small>
              {seen.who}, {local(seen.time, zone).clock}
            </small>
          </span>
        ) : onAcknowledge ? (
          <button type="button" class="primary" onClick={onAcknowledge}>
            Acknowledge
          </button>
        ) : (
          <strong>Unacknowledged</strong>
        )}
        {onShelve && (
          <button type="button" class="quiet" onClick={onShelve}>
            Shelve
          </button>
        )}
      </div>
    </li>
  );
}

function Repeats({ count }: { count: number }) {
  return count > 1 ? <span class="repeats">{count.toLocaleString("en-US")} times</span> : null;
}
