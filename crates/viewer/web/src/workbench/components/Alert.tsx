import type { ComponentChildren, JSX } from "preact";

/**
 * A highlighted box for a warning that the workbench words itself. The server's warnings go in
 * `DiagnosticList`.
 */
export function Alert({ children }: { children: ComponentChildren }): JSX.Element {
  return <div class="warning">{children}</div>;
}
