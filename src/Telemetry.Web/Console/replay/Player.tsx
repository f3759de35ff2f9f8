import { useEffect, useLayoutEffect, useRef } from "preact/hooks";
import { type Api, type Query, useApi, withQuery } from "../api";
import { FindingTable } from "../history/FindingTable";
import { currentQuery, setQuery } from "../shell/location";
import { DAY, iso, stamp } from "../time";
import { Options } from "../widgets/Filters";
import { Icon } from "../widgets/Icon";
import { Answer } from "../widgets/Notice";
import { useWidth } from "../widgets/useWidth";
import { Steps } from "./Steps";
import { TimingDiagram } from "./TimingDiagram";
import { TrackDiagram } from "./TrackDiagram";
import { type Playhead, usePlayhead } from "./usePlayhead";

const REFRESH_MS = 3000;

/** The timing diagram's share of the page, beside the list of events. */
const TIMING_SHARE = 0.62;

export function Player({ of, focus, revision }: { of: Query; focus?: string; revision?: number }) {
  const { from, to } = currentQuery();
  const { ref, width } = useWidth();
  const query = { ...of, from, to, width: Math.min(Math.max(Math.round(width * TIMING_SHARE), 600), 4000) };
  const replay = useApi<Api["Replay"]>(width > 0 ? withQuery("/api/v1/replay", query) : null);
  useEffect(() => {
    const again = replay.data?.unfinished ? setTimeout(replay.reload, REFRESH_MS) : undefined;
    return () => clearTimeout(again);
  }, [replay.data]);
  useEffect(() => {
    if (replay.data) replay.reload();
  }, [revision]);
  return (
    <div ref={ref}>
      <Answer to={replay}>{(data) => <Stage replay={data} focus={focus} width={width} finding={of.finding} />}</Answer>
    </div>
  );
}

function Stage({ replay, focus, width, finding }: { replay: Api["Replay"]; focus?: string; width: number; finding: Query[string] }) {
  const head = usePlayhead(replay, focus);
  useKeys(head);
  const others = replay.nearby.filter((near) => near.id !== finding);
  return (
    <>
      <section class="card stage">
        {replay.track.rails.length > 0 && <TrackDiagram replay={replay} step={head.step} width={width} />}
        <Transport replay={replay} head={head} />
        {replay.cut_short && <p class="refusal">There are too many events to show at once, so this ends early. Choose Later to go on.</p>}
      </section>
      <div class="traces">
        <section class="card">
          <TimingDiagram drawing={replay.timing} head={head} />
        </section>
        <Steps replay={replay} head={head} />
      </div>
      {others.length > 0 && (
        <section class="card">
          <h2>{finding ? "Other findings" : "Findings"} at this place and time</h2>
          <FindingTable findings={others} />
        </section>
      )}
    </>
  );
}

function zoom({ from, to, time }: Playhead, factor: number): void {
  const length = Math.min(Math.max((to - from) * factor, 2000), DAY);
  const start = Math.max(0, time - ((time - from) / (to - from)) * length);
  setQuery({ from: iso(start), to: iso(start + length) }, true);
}

function pan({ from, to }: Playhead, direction: number): void {
  const by = ((to - from) * direction) / 2;
  setQuery({ from: iso(from + by), to: iso(to + by) }, true);
}

function useKeys(head: Playhead): void {
  const latest = useRef(head);
  latest.current = head;
  useLayoutEffect(() => {
    const press = (event: KeyboardEvent) => {
      const now = latest.current;
      const busy = `select, textarea, dialog, input:not([type=range])${event.key === " " ? ", button" : ""}`;
      if (event.ctrlKey || event.metaKey || event.altKey || (event.target instanceof Element && event.target.closest(busy))) return;
      const actions: Partial<Record<string, () => void>> = {
        " ": now.toggle,
        ArrowLeft: now.back,
        ArrowRight: now.forward,
        Home: () => now.stepTo(0),
        End: () => now.seek(now.to),
        "+": () => zoom(now, 0.5),
        "=": () => zoom(now, 0.5),
        "-": () => zoom(now, 2),
      };
      if (actions[event.key]) event.preventDefault();
      actions[event.key]?.();
    };
    addEventListener("keydown", press);
    return () => removeEventListener("keydown", press);
  }, []);
}

function Transport({ replay, head }: { replay: Api["Replay"]; head: Playhead }) {
  const now = stamp(head.time, replay.zone, "exact");
  return (
    <div class="transport">
      <div class="segments">
        <button type="button" aria-label="Previous event" title="Previous event (←)" onClick={head.back}>
          <Icon name="back" />
        </button>
        <button
          type="button"
          class="primary"
          aria-label={head.playing ? "Pause" : "Play"}
          title="Play or pause (space)"
          onClick={head.toggle}
        >
          <Icon name={head.playing ? "pause" : "play"} />
        </button>
        <button type="button" aria-label="Next event" title="Next event (→)" onClick={head.forward}>
          <Icon name="forward" />
        </button>
      </div>
      <select aria-label="Speed" value={head.speed} onChange={(event) => head.setSpeed(Number(event.currentTarget.value))}>
        <Options choices={[0.25, 1, 4, 10, 60, 600].map((speed) => [`${speed}`, `${speed}×`])} />
      </select>
      <time class="playhead">{now}</time>
      <input
        type="range"
        aria-label="Time"
        aria-valuetext={now}
        min={0}
        max={head.to - head.from}
        value={head.time - head.from}
        onInput={(event) => head.seek(head.from + event.currentTarget.valueAsNumber)}
      />
      <div class="segments">
        <button type="button" onClick={() => pan(head, -1)}>
          Earlier
        </button>
        <button type="button" title="Zoom out (−)" onClick={() => zoom(head, 2)}>
          Wider
        </button>
        <button type="button" title="Zoom in (+)" onClick={() => zoom(head, 0.5)}>
          Closer
        </button>
        <button type="button" disabled={replay.unfinished} onClick={() => pan(head, 1)}>
          Later
        </button>
      </div>
    </div>
  );
}
