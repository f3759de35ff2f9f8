import type { Api } from "../api";
import { valueAt } from "./usePlayhead";

const ROW = 92;
const MARGIN = 64;
const NARROWEST_COLUMN = 130;
const WIDEST_COLUMN = 260;

/** The gap at an insulated joint. */
const JOINT = 3;

interface Shown {
  element: Api["ElementHistory"];
  name: string;
  state: string | null;
}

/** Every state is written beside its symbol, so that none rests on color. */
export function TrackDiagram({ replay, step, width }: { replay: Api["Replay"]; step: number; width: number }) {
  const { columns, rows, rails, placings, crossings } = replay.track;
  const column = Math.min(Math.max((width - 2 * MARGIN) / columns, NARROWEST_COLUMN), WIDEST_COLUMN);
  const whole = Math.max(width, columns * column + 2 * MARGIN);
  const x = (at = 0) => (whole - columns * column) / 2 + at * column;
  const y = (at = 0) => (at + 0.6) * ROW;
  const shown = new Map<string | null | undefined, Shown>(
    replay.elements.map((element) => [
      element.key,
      { element, name: element.site === replay.site ? element.id : `${element.site}/${element.id}`, state: valueAt(element.changes, step) },
    ]),
  );
  const points = (at: number[]) =>
    at.map((value, index) => {
      if (index % 2 === 1) return y(value);
      const isEnd = (index === 0 || index === at.length - 2) && Number.isInteger(value);
      return x(value) + (isEnd ? Math.sign((at[index === 0 ? 2 : index - 2] ?? value) - value) * JOINT : 0);
    });

  return (
    <svg class="track-diagram" viewBox={`0 0 ${whole} ${(rows + 0.2) * ROW}`} role="img" aria-label="Track diagram">
      {crossings.map((at) => (
        <polyline key={`${at}`} class="crossing" points={points(at).join(" ")} />
      ))}
      {rails.map((rail) => {
        const set = !rail.position || shown.get(rail.switch)?.state?.startsWith(rail.position);
        const state = set ? (shown.get(rail.track)?.state ?? "unknown") : "unset";
        return <polyline key={`${rail.track}${rail.at}`} class={`rail ${state}`} points={points(rail.at).join(" ")} />;
      })}
      {placings.map((placing) => {
        const item = shown.get(placing.element);
        if (!item) return null;
        const { element, state } = item;
        const kind = replay.aspects.find((aspect) => aspect.name === state)?.kind;
        return (
          <g
            key={element.key}
            class={element.subject ? "subject" : ""}
            transform={`translate(${x(placing.x)} ${y(placing.y)})`}
            data-element={element.key}
            data-state={state ?? "unknown"}
          >
            <title>{`${element.kind} ${item.name}: ${state ?? "unknown"}`}</title>
            {element.kind === "signal" ? (
              <SignalMast {...item} rightward={placing.rightward ?? false} aspect={kind ?? "unknown"} />
            ) : element.kind === "track" ? (
              <TrackLabel {...item} />
            ) : (
              <Apparatus {...item} />
            )}
          </g>
        );
      })}
    </svg>
  );
}

function TrackLabel({ name, state }: Shown) {
  return (
    <text y={19} text-anchor="middle">
      <tspan class="name">{name}</tspan>
      {state !== "clear" && <tspan class={state === null ? "" : "alarm"}> {state ?? "unknown"}</tspan>}
    </text>
  );
}

/** A signal stands to the right of the track that it governs, and leans the way that its trains run. */
function SignalMast({ name, state, rightward, aspect }: Shown & { rightward: boolean; aspect: string }) {
  const side = rightward ? 1 : -1;
  const marks: Partial<Record<string, string>> = { stop: "M-4 0h8", restricting: "M-3-3l6 6", approach: "M-3 3l6-6", unknown: "" };
  return (
    <>
      <path class="mast" d={`M${-24 * side} ${7 * side}V${32 * side}h${12 * side}`} />
      <g transform={`translate(${-4 * side} ${32 * side})`}>
        <circle class={`lamp ${aspect}`} r={8} />
        <path class="semaphore" d={marks[aspect] ?? "M0-4v8"} />
      </g>
      <text x={-30 * side} y={32 * side + 4} text-anchor={rightward ? "end" : "start"}>
        <tspan class="name">{name}</tspan> {state ?? "unknown"}
      </text>
    </>
  );
}

function Apparatus({ element, state }: Shown) {
  const well = state === null || !state.startsWith("not ");
  return (
    <>
      <path class={well ? "apparatus" : "apparatus alarm"} d={element.kind === "switch" ? "M0-7 7 0 0 7-7 0z" : "M-6-6h12v12h-12z"} />
      <text y={-13} text-anchor="middle">
        <tspan class="name">{element.kind === "switch" ? `Sw ${element.id}` : element.id}</tspan>{" "}
        <tspan class={well ? "" : "alarm"}>{state?.replace(", locked", "") ?? "unknown"}</tspan>
      </text>
    </>
  );
}
