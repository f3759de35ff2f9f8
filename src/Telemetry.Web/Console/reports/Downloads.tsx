import { Icon } from "../widgets/Icon";

export function Downloads({ of }: { of: string }) {
  return (
    <div class="export">
      <Icon name="download" />
      {["PDF", "HTML", "JSON"].map((format) => (
        <a key={format} href={`/api/v1/${of}/documents/${format.toLowerCase()}`}>
          {format}
        </a>
      ))}
    </div>
  );
}
