import { type Api, type Query, useApi, withQuery } from "../api";
import { Count, Place, Table, When } from "../widgets/Cells";
import { Answer, Notice } from "../widgets/Notice";
import { seconds } from "../words";
import { Bar } from "./Charts";

const faults = (track: Api["TrackRecord"]) => track.trains_lost + track.losses_of_shunt + track.unexplained;

export function Tracks({ scope }: { scope: Query }) {
  const tracks = useApi<Api["TrackRecordListing"]>(withQuery("/api/v1/history/tracks", { ...scope, limit: 50 }));
  return (
    <Answer to={tracks}>
      {({ items }) =>
        items.length === 0 ? (
          <Notice kind="empty" title="No track circuit has a finding in this time" />
        ) : (
          <section class="card">
            <h2>The worst track circuits</h2>
            <p class="aside">Those that lost a train come first, then those with the most faults.</p>
            <Table
              headings={[
                "#Rank",
                "Place",
                "Track",
                "Faults",
                "#Trains lost",
                "#Losses of shunt",
                "#Longest loss",
                "#Unexplained",
                "Latest",
              ]}
            >
              {items.map(({ territory, site, ...track }, index) => (
                <tr key={`${territory}/${site}/${track.track}`}>
                  <td class="number">{index + 1}</td>
                  <td>
                    <Place territory={territory} site={site} />
                  </td>
                  <td>
                    <a href={withQuery("/history", { ...scope, territory, site, subject: track.track })}>{track.track}</a>
                  </td>
                  <td class="wide">
                    <Bar
                      counts={{ critical: track.trains_lost, warning: track.losses_of_shunt + track.unexplained }}
                      most={Math.max(...items.map(faults))}
                    />
                  </td>
                  <Count of={track.trains_lost} />
                  <Count of={track.losses_of_shunt} />
                  <td class="number">{track.longest_s !== null && seconds(track.longest_s)}</td>
                  <Count of={track.unexplained} />
                  <td>
                    <When time={track.latest} territory={territory} />
                  </td>
                </tr>
              ))}
            </Table>
          </section>
        )
      }
    </Answer>
  );
}
