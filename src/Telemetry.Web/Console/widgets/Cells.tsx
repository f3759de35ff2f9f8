import type { ComponentChildren } from "preact";
import type { Api } from "../api";
import { useRailroad } from "../shell/railroad";
import { stamp, type Time } from "../time";
import { capitalized } from "../words";
import { Icon, type IconName } from "./Icon";

/** Each severity has a shape and a word as well as a color. */
export function Severity({ of, children }: { of: Api["Severity"]; children?: ComponentChildren }) {
  return (
    <span class={`severity ${of}`}>
      <Icon name={of} />
      {children ?? capitalized(of)}
    </span>
  );
}

export function Place({ territory, site }: { territory: string; site: string }) {
  const railroad = useRailroad();
  return (
    <span class="place">
      <strong>{railroad.siteName(territory, site)}</strong>
      <small>{railroad.whereabouts(territory, site)}</small>
    </span>
  );
}

export function When({ time, territory }: { time: Time; territory: string }) {
  return <time class="when">{stamp(time, useRailroad().zone(territory))}</time>;
}

/** A heading that begins with # is over numbers. */
export function Table({ headings, children }: { headings: string[]; children: ComponentChildren }) {
  return (
    <table>
      <thead>
        <tr>
          {headings.map((heading) => (
            <th key={heading} class={heading.startsWith("#") ? "number" : ""}>
              {heading.replace("#", "")}
            </th>
          ))}
        </tr>
      </thead>
      <tbody>{children}</tbody>
    </table>
  );
}

export function Count({ of }: { of: number }) {
  return <td class={of === 0 ? "number nil" : "number"}>{of.toLocaleString("en-US")}</td>;
}

export type Look = [label: string, tone: string, icon: IconName, meaning: string];

export function State({ look: [label, tone, icon] }: { look: Look }) {
  return (
    <span class={`severity ${tone}`}>
      <Icon name={icon} />
      {label}
    </span>
  );
}

export function StateTallies({ counts }: { counts: [Look, number][] }) {
  return (
    <div class="tallies">
      {counts.map(([look, count]) => (
        <div key={look[0]} class="tally card">
          <b>{count.toLocaleString("en-US")}</b>
          <State look={look} />
          <small>{look[3]}</small>
        </div>
      ))}
    </div>
  );
}
