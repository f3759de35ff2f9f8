import { type Query, withQuery } from "../api";
import { currentQuery, setQuery } from "../shell/location";
import { DAY, iso } from "../time";
import { PlaceFilter, TimeFilter } from "../widgets/Filters";
import { Notice } from "../widgets/Notice";
import { EarlyWarnings } from "./EarlyWarnings";
import { Findings } from "./Findings";
import { Releases, Throws } from "./Timings";
import { Tracks } from "./Tracks";

const VIEWS = [
  ["findings", "Findings", Findings],
  ["tracks", "Track circuits", Tracks],
  ["releases", "Route releases", Releases],
  ["throws", "Switch throws", Throws],
  ["warnings", "Early warnings", EarlyWarnings],
] as const;

export function currentScope(): Query {
  const { territory, site, from, to } = currentQuery();
  return { territory, site, from, to };
}

export function ScopeFilter() {
  return (
    <>
      <PlaceFilter />
      <TimeFilter name="from" label="From" />
      <TimeFilter name="to" label="To" />
      <div class="segments">
        {[1, 7, 30].map((days) => (
          <button key={days} type="button" onClick={() => setQuery({ from: iso(Date.now() - days * DAY), to: null })}>
            {days === 1 ? "24 h" : `${days} days`}
          </button>
        ))}
        <button type="button" onClick={() => setQuery({ from: null, to: null })}>
          All
        </button>
      </div>
    </>
  );
}

export function HistoryPage({ view }: { view: string }) {
  const View = VIEWS.find(([name]) => name === view)?.[2];
  return (
    <>
      <div class="toolbar">
        <h1>History</h1>
        <ScopeFilter />
      </div>
      <nav class="tabs" aria-label="Views of history">
        {VIEWS.map(([name, label]) => (
          <a key={name} href={withQuery(`/history/${name}`, currentScope())} aria-current={name === view ? "page" : undefined}>
            {label}
          </a>
        ))}
      </nav>
      {View ? <View scope={currentScope()} /> : <Notice kind="empty" title="There is no such view" />}
    </>
  );
}
