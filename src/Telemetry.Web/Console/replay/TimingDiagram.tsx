import type { TargetedPointerEvent } from "preact";
import { useMemo } from "preact/hooks";
import type { Api } from "../api";
import type { Playhead } from "./usePlayhead";

const ANCHORS = { "text-left": "start", "text-center": "middle" } as const;

function Shape({ shape: { form, ink, at, text } }: { shape: Api["Shape"] }) {
  const [x, y, width, height] = at;
  if (form === "line") return <polyline class={`ink-${ink}`} points={at.join(" ")} />;
  if (form === "box") return <rect class={`ink-${ink}`} x={x} y={y} width={width} height={height} />;
  return (
    <text class={`ink-${ink}`} x={x} y={y} text-anchor={ANCHORS[form]}>
      {text}
    </text>
  );
}

/** The service draws it, the same as for a report. The playhead is laid over that, and can be dragged. */
export function TimingDiagram({ drawing, head }: { drawing: Api["Drawing"]; head?: Playhead }) {
  const { width, height, left, right } = drawing;
  const shapes = useMemo(() => drawing.shapes.map((shape, index) => <Shape key={index} shape={shape} />), [drawing]);
  const x = head && left + ((right - left) * (head.time - head.from)) / (head.to - head.from);
  const scrub = (event: TargetedPointerEvent<SVGSVGElement>) => {
    if (!head || event.buttons !== 1) return;
    const box = event.currentTarget.getBoundingClientRect();
    const share = (((event.clientX - box.left) * width) / box.width - left) / (right - left);
    head.seek(head.from + Math.round(share * (head.to - head.from)));
  };
  return (
    <figure class="timing">
      <svg viewBox={`0 0 ${width} ${height}`} role="img" aria-label="Timing diagram" onPointerDown={scrub} onPointerMove={scrub}>
        <pattern id="hatch" width="6" height="6" patternUnits="userSpaceOnUse" patternTransform="rotate(45)">
          <path d="M3 0v6" />
        </pattern>
        {x !== undefined && <path class="cursor" d={`M${x} 26V${height}M${x - 4} 19h8l-4 7z`} />}
        {shapes}
      </svg>
      <figcaption>
        A relay's line is high while it is 1. Hatching means unknown. Shading marks a finding, and a dashed line its limit.
      </figcaption>
    </figure>
  );
}
