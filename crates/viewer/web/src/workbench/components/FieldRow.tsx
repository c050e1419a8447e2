import type { ComponentChildren, JSX } from "preact";

/** Lays out fields and buttons side by side, and wraps them if they do not fit. */
export function FieldRow({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="field-row">{children}</div>;
}
