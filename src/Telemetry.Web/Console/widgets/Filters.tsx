import { useState } from "preact/hooks";
import type { Query } from "../api";
import { currentQuery, setQuery } from "../shell/location";
import { useRailroad } from "../shell/railroad";
import { fromInput, toInput } from "../time";
import { spoken } from "../words";
import { Field } from "./Form";

type Choices = readonly (readonly [value: string, label: string])[];

export function Options({ choices }: { choices: Choices }) {
  return choices.map(([value, text]) => (
    <option key={value} value={value}>
      {text}
    </option>
  ));
}

/** A choice that is kept in the URL. One that the URL has and the list lacks is shown all the same, since it is in force. */
export function Filter({
  name,
  label,
  any,
  choices,
  clears,
}: {
  name: string;
  label: string;
  any: string;
  choices: Choices;
  clears?: Query;
}) {
  const value = currentQuery()[name] ?? "";
  const known = value === "" || choices.some(([choice]) => choice === value);
  return (
    <Field label={label}>
      <select
        class={value ? "set" : ""}
        value={value}
        disabled={known && choices.length === 0}
        onChange={(event) => setQuery({ [name]: event.currentTarget.value, ...clears })}
      >
        <Options choices={[["", any], ...choices, ...(known ? [] : [[value, value] as const])]} />
      </select>
    </Field>
  );
}

function usePlaces(territory?: string): { territories: Choices; sites: Choices } {
  const railroad = useRailroad();
  return {
    territories: railroad.territories.map(({ name }) => [name, name]),
    sites: railroad.sites(territory).map(({ id, name }) => [id, name ? `${name} (${id})` : id]),
  };
}

export function PlaceFilter({ any = "All" }: { any?: string }) {
  const { territories, sites } = usePlaces(currentQuery().territory);
  return (
    <>
      <Filter name="territory" label="Territory" any={any} choices={territories} clears={{ site: null }} />
      <Filter name="site" label="Site" any={any} choices={sites} />
    </>
  );
}

/** The same for a form, with a time in the chosen territory's zone. */
export function PlaceFields({ time, label, required }: { time: string; label: string; required?: boolean }) {
  const railroad = useRailroad();
  const [territory, setTerritory] = useState(currentQuery().territory ?? railroad.territories[0]?.name);
  const { territories, sites } = usePlaces(territory);
  return (
    <div class="fields">
      <Field label="Territory">
        <select name="territory" value={territory} onChange={(event) => setTerritory(event.currentTarget.value)}>
          <Options choices={territories} />
        </select>
      </Field>
      <Field label="Site">
        <select name="site" required>
          <Options choices={[["", "Choose"], ...sites]} />
        </select>
      </Field>
      <Field label={`${label} (${railroad.zone(territory)})`}>
        <input type="datetime-local" name={time} required={required} />
      </Field>
    </div>
  );
}

export function RuleFilter() {
  return <Filter name="rule" label="Rule" any="All" choices={useRailroad().rules.map(({ name }) => [name, spoken(name)])} />;
}

export function TimeFilter({ name, label }: { name: string; label: string }) {
  const query = currentQuery();
  const zone = useRailroad().zone(query.territory);
  const value = toInput(query[name], zone);
  const apply = (input: HTMLInputElement) => {
    const time = fromInput(input.value, zone);
    if (toInput(time, zone) !== value) setQuery({ [name]: time });
  };

  // Not at each keystroke, as a year passes through 0002 on its way to 2026.
  return (
    <Field label={`${label} (${zone})`}>
      <input
        key={value}
        type="datetime-local"
        step={1}
        class={value ? "set" : ""}
        defaultValue={value}
        onBlur={(event) => apply(event.currentTarget)}
        onKeyDown={(event) => event.key === "Enter" && apply(event.currentTarget)}
      />
    </Field>
  );
}
