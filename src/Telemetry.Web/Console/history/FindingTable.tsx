import type { Api } from "../api";
import { Place, Severity, Table, When } from "../widgets/Cells";
import { spoken } from "../words";

export function FindingTable({ findings }: { findings: Api["Finding"][] }) {
  return (
    <Table headings={["Start", "Severity", "Place", "What happened"]}>
      {findings.map((finding) => (
        <tr key={finding.id}>
          <td>
            <When time={finding.start} territory={finding.territory} />
          </td>
          <td>
            <Severity of={finding.severity} />
          </td>
          <td>
            <Place territory={finding.territory} site={finding.site} />
          </td>
          <td class="story">
            <a href={`/findings/${finding.id}`}>{finding.summary}</a>
            <small>
              {spoken(finding.rule)}
              {finding.section && ` · 49 CFR ${finding.section}`}
              {finding.withdrawn && <span class="repeats">Withdrawn</span>}
            </small>
          </td>
        </tr>
      ))}
    </Table>
  );
}
