import type { Api } from "../api";
import { useRailroad } from "../shell/railroad";
import { DAY, local, ms } from "../time";
import { Severity } from "../widgets/Cells";
import { Icon } from "../widgets/Icon";
import { counted } from "../words";

const SOON_DAYS = 5;

type Standing = Pick<Api["ReportHead"], "territory" | "status" | "due" | "withdrawn">;

export function Due({ report: { territory, status, due, withdrawn } }: { report: Standing }) {
  const today = local(Date.now(), useRailroad().zone(territory)).date;
  const days = (ms(due) - ms(today)) / DAY;
  if (status === "filed" || status === "dismissed") return null;
  if (withdrawn && status === "draft") return <span class="tag">Findings withdrawn</span>;
  if (days < 0) return <Severity of="critical">Overdue by {counted(-days, "day")}</Severity>;
  const words = days === 0 ? "Due today" : `Due in ${counted(days, "day")}`;
  return days <= SOON_DAYS ? <Severity of="warning">{words}</Severity> : <span class="when">{words}</span>;
}

/** On every page, until the reports are dealt with. */
export function Reminder({ of: { calls_owed, overdue, due_soon } }: { of: Api["Reminders"] }) {
  const parts = [
    calls_owed > 0 && `${counted(calls_owed, "accident")} must be telephoned to the FRA within 24 hours.`,
    overdue > 0 && `${counted(overdue, "false-proceed report is", "false-proceed reports are")} overdue.`,
    due_soon > 0 && `${counted(due_soon, "false-proceed report is", "false-proceed reports are")} due within ${SOON_DAYS} days.`,
  ].filter(Boolean);
  if (parts.length === 0) return null;
  return (
    <a class={`banner reminder ${calls_owed > 0 ? "critical" : "warning"}`} href="/reports">
      <Icon name="clock" />
      {parts.join(" ")}
    </a>
  );
}
