import { useEffect, useErrorBoundary, useMemo } from "preact/hooks";
import { type Api, useApi } from "../api";
import { BoardPage } from "../board/BoardPage";
import { Health } from "../board/Health";
import { useBoard, type Watched } from "../board/useBoard";
import { HistoryPage } from "../history/HistoryPage";
import { RecordersPage } from "../history/RecordersPage";
import { IncidentPage } from "../replay/IncidentPage";
import { ReplayPage } from "../replay/ReplayPage";
import { Reminder } from "../reports/Due";
import { InspectionsPage } from "../reports/InspectionsPage";
import { ReportPage } from "../reports/ReportPage";
import { ReportsPage } from "../reports/ReportsPage";
import { Notice } from "../widgets/Notice";
import { Header } from "./Header";
import { currentQuery, usePath } from "./location";
import { Railroad, RailroadContext } from "./railroad";
import { SignIn } from "./SignIn";

const RETRY_MS = 3000;

export function App() {
  const session = useApi<Api["Session"]>("/api/v1/session");
  const admitted = session.data?.roles.includes("viewer") === true;
  const territories = useApi<Api["TerritoryInfoListing"]>(admitted ? "/api/v1/territories" : null);
  const rules = useApi<Api["RuleInfoListing"]>(admitted ? "/api/v1/rules" : null);
  const railroad = useMemo(
    () => session.data && territories.data && rules.data && new Railroad(session.data, territories.data.items, rules.data.items),
    [session.data, territories.data, rules.data],
  );

  // No one is at a wall screen to press a button.
  const failed = [session, territories, rules].find((loaded) => loaded.error);
  useEffect(() => {
    const retry = failed && setTimeout(failed.reload, RETRY_MS);
    return () => clearTimeout(retry);
  }, [failed?.error]);

  if (failed) return <Notice kind="error" title="No alerts can be shown">{`${failed.error?.message} Trying again.`}</Notice>;
  if (session.data && !admitted) return <SignIn session={session.data} />;
  if (!railroad) return <Notice kind="loading" title="Connecting" />;
  return (
    <RailroadContext.Provider value={railroad}>
      <Console />
    </RailroadContext.Provider>
  );
}

/** The board is watched from every page, so that an alert sounds while someone is looking into another. */
function Console() {
  const path = usePath();
  const { territory, site, rule, least, show } = currentQuery();
  const board = useBoard(path.length === 0 ? { territory, site, rule, least, show } : {});
  return (
    <>
      <div class="top">
        <Header page={path[0]} board={board} />
        <Health board={board} onBoard={path.length === 0} />
        {board.view && <Reminder of={board.view.reports} />}
      </div>
      <main>
        <Page key={path.join("/")} path={path} board={board} />
      </main>
    </>
  );
}

function Page({ path, board }: { path: string[]; board: Watched }) {
  const [fault] = useErrorBoundary();
  if (fault) return <Notice kind="error" title="This page has failed">{`${fault} Reload it to try again.`}</Notice>;
  switch (path[0]) {
    case "findings":
      return <IncidentPage id={path[1] ?? ""} board={board} />;
    case "replay":
      return <ReplayPage />;
    case "history":
      return <HistoryPage view={path[1] ?? "findings"} />;
    case "reports":
      return path[1] ? <ReportPage id={path[1]} /> : <ReportsPage board={board} />;
    case "inspections":
      return <InspectionsPage />;
    case "recorders":
      return <RecordersPage />;
    default:
      return <BoardPage board={board} />;
  }
}
