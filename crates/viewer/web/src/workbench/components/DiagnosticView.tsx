import type { JSX } from "preact";

import { canGoToControl, goToControl } from "../status/controls";
import type { Diagnostic } from "../status/diagnostic";
import { Button } from "./Button";
import { Sentence } from "./Sentence";

interface Props {
  diagnostic: Diagnostic;
  /** `prominent` has a bold message. `compact` is for lists and tables, and has muted details. */
  variant?: "prominent" | "compact";
}

/** Every error, warning and finding from the server is shown by this component. */
export function DiagnosticView({ diagnostic, variant = "prominent" }: Props): JSX.Element {
  const { code, message, place, help, actions = [] } = diagnostic;
  const sentences = actions.filter(({ control }) => !control).map(({ label }) => label);
  if (help) sentences.unshift(help);
  const buttonActions = actions.filter(({ control }) => control && canGoToControl(control));
  return (
    <div class={`diagnostic ${variant}`} data-code={code}>
      <Sentence text={message} />
      {place && <p>In {place}</p>}
      {sentences.map((sentence) => (
        <p key={sentence}>
          <Sentence text={sentence} />
        </p>
      ))}
      {buttonActions.length > 0 && (
        <div class="diagnostic-actions">
          {buttonActions.map((action) => (
            <Button
              key={action.label}
              variant={variant === "compact" ? "small" : undefined}
              onClick={() => goToControl(action)}
            >
              {action.label}
            </Button>
          ))}
        </div>
      )}
    </div>
  );
}
