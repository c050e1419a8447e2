import type { ComponentChildren, JSX } from "preact";

interface Props {
  /**
   * A class of `.badge` in the style sheets, such as `pass` or `changed`. Without one it is gray.
   */
  color?: string;
  children: ComponentChildren;
}

export function Badge({ color = "", children }: Props): JSX.Element {
  return <span class={`badge ${color}`}>{children}</span>;
}
