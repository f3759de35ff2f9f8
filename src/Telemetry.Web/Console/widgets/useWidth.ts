import { useLayoutEffect, useRef, useState } from "preact/hooks";

/** An element's width in the units that diagrams are drawn in, so that their 12-unit text keeps in step with the page's. */
export function useWidth() {
  const ref = useRef<HTMLDivElement>(null);
  const [width, setWidth] = useState(0);
  useLayoutEffect(() => {
    const rem = () => Number.parseFloat(getComputedStyle(document.documentElement).fontSize);
    const observer = new ResizeObserver(() => setWidth(Math.round(((ref.current?.clientWidth ?? 0) * 14) / rem() / 20) * 20));
    if (ref.current) observer.observe(ref.current);
    return () => observer.disconnect();
  }, []);
  return { ref, width };
}
