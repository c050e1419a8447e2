import type { JSX } from "preact";

import { formatCount } from "../format";
import type { Diagnostic } from "../status/diagnostic";
import { DiagnosticView } from "./DiagnosticView";

const MAX_SHOWN_WARNINGS = 30;

/** Lists the warnings of a response. It renders nothing if there are none. */
export function DiagnosticList({ warnings = [] }: { warnings?: Diagnostic[] }): JSX.Element | null {
  if (!warnings.length) return null;
  const hiddenCount = warnings.length - MAX_SHOWN_WARNINGS;
  return (
    <ul>
      {warnings.slice(0, MAX_SHOWN_WARNINGS).map((warning, index) => (
        <li key={index} class="warning">
          <DiagnosticView diagnostic={warning} variant="compact" />
        </li>
      ))}
      {hiddenCount > 0 && <li class="warning">And {formatCount(hiddenCount, "more warning")}.</li>}
    </ul>
  );
}
