import type { JSX } from "preact";

import type { Diagnostic } from "../status/diagnostic";
import { Sentence } from "./Sentence";

interface Props {
  diagnostic: Diagnostic;
  /** `prominent` has a bold message. `compact` is for lists and tables, and has muted details. */
  variant?: "prominent" | "compact";
}

/** Every error, warning and finding from the server is shown by this component. */
export function DiagnosticView({ diagnostic, variant = "prominent" }: Props): JSX.Element {
  const { message, location, advice } = diagnostic;
  return (
    <div class={`diagnostic ${variant}`}>
      <Sentence text={message} />
      {location && <p>In {location}</p>}
      {advice && (
        <p>
          <Sentence text={advice} />
        </p>
      )}
    </div>
  );
}
