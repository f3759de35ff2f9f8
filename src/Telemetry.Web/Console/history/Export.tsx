import { type Query, withQuery } from "../api";
import { Icon } from "../widgets/Icon";

export function Export({ view, query }: { view: string; query: Query }) {
  return (
    <div class="export">
      <span>
        <Icon name="download" /> Export {view.replace("-", " ")}
      </span>
      {["CSV", "Arrow", "Parquet"].map((format) => (
        <a key={format} href={withQuery(`/api/v1/export/${view}`, { ...query, format: format.toLowerCase() })}>
          {format}
        </a>
      ))}
    </div>
  );
}
