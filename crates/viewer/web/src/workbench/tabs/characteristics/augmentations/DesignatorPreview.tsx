import type { JSX } from "preact";

import { Alert } from "../../../components/Alert";
import { DesignatorImage } from "../../../components/DesignatorImage";
import { DiagnosticView } from "../../../components/DiagnosticView";
import { Hint } from "../../../components/Hint";
import type { ExplanationOrError } from "./augmentationForm";

export function DesignatorPreview({ preview }: { preview: ExplanationOrError }): JSX.Element {
  const { explanation, error } = preview;
  return (
    <div class="designator-preview" role="status" aria-label="Preview">
      {error && (
        <Alert>
          <DiagnosticView diagnostic={error} />
        </Alert>
      )}
      {explanation && <DesignatorImage symbols={explanation.symbols} />}
      {explanation?.meanings.map(([kind, , meaning], index) => (
        <Hint key={index}>
          {kind}: {meaning}
        </Hint>
      ))}
    </div>
  );
}
