import { useEffect, useMemo, useState } from "preact/hooks";
import type { Api } from "../api";
import { ms } from "../time";

/** Several steps can share a time, so the place is both. */
interface Place {
  time: number;
  /** How many steps have happened. */
  step: number;
}

export type Playhead = ReturnType<typeof usePlayhead>;

export function valueAt(changes: Api["Change"][], step: number): string | null {
  return changes.findLast((change) => change.step <= step)?.value ?? null;
}

export function usePlayhead(replay: Api["Replay"], focus?: string) {
  const times = useMemo(() => replay.steps.map((step) => ms(step.time)), [replay]);
  const [from, to] = [ms(replay.from), ms(replay.to)];
  const [wanted, setWanted] = useState<Partial<Place> & { time: number }>({ time: focus ? ms(focus) : from });
  const [playing, setPlaying] = useState(false);
  const [speed, setSpeed] = useState(to - from > 120_000 ? 10 : 1);

  // What was wanted may have been in another stretch of time, before a zoom.
  const time = Math.min(Math.max(wanted.time, from), to);
  const exact = wanted.step !== undefined && (times[wanted.step - 1] ?? from) === time;
  const step = exact ? (wanted.step ?? 0) : times.findLastIndex((at) => at <= time) + 1;

  useEffect(() => {
    if (!playing) return;
    let before = performance.now();
    let frame = requestAnimationFrame(function advance() {
      const passed = (performance.now() - before) * speed;
      before = performance.now();
      setWanted((place) => ({ time: Math.min(Math.max(place.time, from) + passed, to) }));
      frame = requestAnimationFrame(advance);
    });
    return () => cancelAnimationFrame(frame);
  }, [playing, speed, from, to]);
  useEffect(() => {
    if (time >= to) setPlaying(false);
  }, [time >= to]);

  const move = (place: typeof wanted) => {
    setPlaying(false);
    setWanted(place);
  };
  const stepTo = (target: number) => {
    const within = Math.min(Math.max(target, 0), times.length);
    move({ step: within, time: times[within - 1] ?? from });
  };
  return {
    from,
    to,
    time,
    step,
    playing,
    speed,
    setSpeed,
    stepTo,
    seek: (at: number) => move({ time: at }),
    forward: () => (step < times.length ? stepTo(step + 1) : move({ time: to })),
    back: () => stepTo(time > (times[step - 1] ?? from) ? step : step - 1),
    toggle: () => {
      if (!playing && time >= to) setWanted({ time: from });
      setPlaying(!playing);
    },
  };
}
