import type { ComponentChildren, JSX } from "preact";

interface Props {
  label: string;
  /** The input or select element. */
  children: ComponentChildren;
}

export function Field({ label, children }: Props): JSX.Element {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}
