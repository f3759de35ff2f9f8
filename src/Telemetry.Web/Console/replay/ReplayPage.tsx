import { currentQuery } from "../shell/location";
import { PlaceFilter, TimeFilter } from "../widgets/Filters";
import { Notice } from "../widgets/Notice";
import { Player } from "./Player";

export function ReplayPage() {
  const { territory, site } = currentQuery();
  return (
    <>
      <div class="toolbar">
        <h1>Replay</h1>
        <PlaceFilter any="Choose" />
        <TimeFilter name="from" label="From" />
        <TimeFilter name="to" label="To" />
      </div>
      {territory && site ? (
        <Player of={{ territory, site }} />
      ) : (
        <Notice kind="empty" title="Choose a territory and a site">
          Any stored time can be replayed, with or without a finding. With no time given, you get the last 15 minutes of events.
        </Notice>
      )}
    </>
  );
}
