import { useEffect, useState } from "preact/hooks";
import { Icon } from "../widgets/Icon";
import type { Watched } from "./useBoard";

const REPEAT_MS = 10_000;

let audio: AudioContext | undefined;
let soundedAt = 0;
let soundedFor = "";

function chime(pitches: number[]): void {
  if (audio?.state !== "running") return;
  for (const [index, frequency] of pitches.entries()) {
    const start = audio.currentTime + index * 0.22;
    const tone = new OscillatorNode(audio, { frequency, type: "triangle" });
    const volume = new GainNode(audio);
    volume.gain.setValueAtTime(0.4, start).exponentialRampToValueAtTime(0.01, start + 0.2);
    tone.connect(volume).connect(audio.destination);
    tone.start(start);
    tone.stop(start + 0.2);
  }
}

/** Sounds at once for each new critical alert, and again until it is acknowledged. A board that has gone blind has a lower tone. */
export function SoundToggle({ board: { view, lost } }: { board: Watched }) {
  const [on, setOn] = useState(localStorage.getItem("sound") === "on");
  const critical = view?.tallies.find((tally) => tally.severity === "critical")?.unacknowledged ?? 0;
  const cause = lost || view?.feed.state === "dead" ? `blind ${critical}` : critical > 0 ? `${critical}` : "";
  if (on) audio ??= new AudioContext();

  useEffect(() => {
    if (on && cause !== "" && (cause !== soundedFor || Date.now() - soundedAt >= REPEAT_MS)) {
      chime(critical > 0 && !lost ? [880, 660, 880, 660] : [330, 247]);
      soundedAt = Date.now();
    }
    soundedFor = cause;
  });

  // A browser keeps a page silent until someone has clicked on it.
  const blocked = on && audio?.state !== "running";
  const toggle = async () => {
    const wanted = !on || blocked;
    localStorage.setItem("sound", wanted ? "on" : "off");
    audio ??= new AudioContext();
    await audio.resume();
    if (wanted) chime([660]);
    setOn(wanted);
  };
  return (
    <button type="button" class={blocked ? "attention" : "quiet"} aria-pressed={on} onClick={toggle}>
      <Icon name={on && !blocked ? "bell" : "muted"} />
      {blocked ? "Click to allow sound" : on ? "Sound on" : "Sound off"}
    </button>
  );
}
