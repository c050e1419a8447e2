import { useLayoutEffect, useRef } from "preact/hooks";

/**
 * Calls `onChange` after each render in which `value` has changed, but not after the first render.
 */
export function useOnChange(value: unknown, onChange: () => void): void {
  const previousValue = useRef(value);
  useLayoutEffect(() => {
    if (previousValue.current === value) return;
    previousValue.current = value;
    onChange();
  });
}
