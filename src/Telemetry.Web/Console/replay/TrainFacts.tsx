import type { Api } from "../api";
import { stamp } from "../time";

/** The entries of a finding's facts that say which train it is about. */
export function TrainFacts({ finding, zone }: { finding: Api["Finding"]; zone: string }) {
  const { train, direction, locomotive, train_behind: behind } = finding;
  if (!train) return null;
  const running = [direction && `Running ${direction}`, locomotive && `Locomotive ${locomotive}`].filter(Boolean).join(" · ");
  return (
    <>
      <div>
        <dt>Train</dt>
        <dd title={train}>
          {firstSeen(train, zone)}
          {running && <small>{running}</small>}
        </dd>
      </div>
      {behind && (
        <div>
          <dt>Train behind</dt>
          <dd title={behind}>{firstSeen(behind, zone)}</dd>
        </div>
      )}
    </>
  );
}

/** A train's name is SITE/TRACK@TIME, in UTC. The rest of the page is in local time. */
function firstSeen(name: string, zone: string) {
  const at = name.lastIndexOf("@");
  return `First seen on ${name.slice(0, at)}, ${stamp(name.slice(at + 1), zone)}`;
}
