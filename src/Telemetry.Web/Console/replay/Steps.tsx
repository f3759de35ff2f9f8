import { useLayoutEffect, useMemo, useRef } from "preact/hooks";
import type { Api } from "../api";
import { local } from "../time";
import { Table } from "../widgets/Cells";
import { Notice } from "../widgets/Notice";
import type { Playhead } from "./usePlayhead";

export function Steps({ replay, head }: { replay: Api["Replay"]; head: Playhead }) {
  const list = useRef<HTMLDivElement>(null);
  const latest = useRef(head);
  latest.current = head;

  // There can be thousands of rows, so they are not rendered again as the playhead moves.
  const rows = useMemo(
    () =>
      replay.steps.map((step, index) => (
        <tr key={index} class={step.evidence ? "evidence" : ""} onClick={() => latest.current.stepTo(index + 1)}>
          <td class="when">{local(step.time, replay.zone).exact}</td>
          <td>
            <small>{step.unit}</small> {step.point}
          </td>
          <td>{step.value}</td>
          <td>
            {step.effect} {step.evidence && <span class="tag">Evidence</span>}
          </td>
        </tr>
      )),
    [replay],
  );
  useLayoutEffect(() => {
    const row = list.current?.querySelector("tbody")?.rows[head.step - 1];
    row?.setAttribute("aria-current", "step");
    list.current?.scrollTo({ top: (row?.offsetTop ?? 0) - list.current.clientHeight / 2 });
    return () => row?.removeAttribute("aria-current");
  }, [rows, head.step]);

  return (
    <section class="card steps" aria-label="Events">
      {rows.length === 0 ? (
        <Notice kind="empty" title="No events in this time">
          The diagrams show how things were last reported. Choose Wider or Earlier to find some.
        </Notice>
      ) : (
        // biome-ignore lint/a11y/noNoninteractiveTabindex: a list that scrolls must be reachable by keyboard.
        <div ref={list} tabIndex={0}>
          <Table headings={[local(replay.from, replay.zone).zone, "Point", "Value", "Effect"]}>{rows}</Table>
        </div>
      )}
      <small class="keys">
        <kbd>←</kbd> <kbd>→</kbd> step · <kbd>Space</kbd> play · <kbd>+</kbd> <kbd>−</kbd> zoom · <kbd>Home</kbd> <kbd>End</kbd>
      </small>
    </section>
  );
}
