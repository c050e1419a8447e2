import type { JSX } from "preact";

import { splitIntoRuns, symbolClassFor } from "../../shared/lettering";

/** Text that may contain tolerancing symbols, which are drawn because no font has all of them. */
export function TextWithSymbols({ text }: { text: string }): JSX.Element {
  return (
    <span class="prose">
      {splitIntoRuns(text).map((run, index) =>
        run.glyph ? (
          <span key={index} class={`symbol ${symbolClassFor(run.glyph)}`}>
            {run.text}
          </span>
        ) : (
          run.text
        ),
      )}
    </span>
  );
}
