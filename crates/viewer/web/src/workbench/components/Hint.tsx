import type { ComponentChildren, JSX } from "preact";

export function Hint({ children }: { children: ComponentChildren }): JSX.Element {
  return <p class="muted">{children}</p>;
}
