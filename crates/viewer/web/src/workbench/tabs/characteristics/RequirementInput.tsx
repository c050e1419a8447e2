import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { Button } from "../../components/Button";
import { TextWithSymbols } from "../../components/TextWithSymbols";

const SYMBOLS = ["⌀", "±", "°", "Ⓜ", "Ⓛ", "⌖", "⏥", "⟂", "∥", "⌓", " | "];

/** A text area with buttons for the symbols that a keyboard lacks. */
export function RequirementInput({ text }: { text: Signal<string> }): JSX.Element {
  const textAreaRef = useRef<HTMLTextAreaElement>(null);

  function insert(symbol: string): void {
    const textArea = textAreaRef.current;
    if (!textArea) return;
    textArea.setRangeText(symbol, textArea.selectionStart, textArea.selectionEnd, "end");
    textArea.focus();
    text.value = textArea.value;
  }

  return (
    <>
      <textarea
        ref={textAreaRef}
        rows={3}
        aria-label="Requirement"
        placeholder="BREAK ALL SHARP EDGES, or 2X R0.5 MAX"
        value={text.value}
        onInput={(event) => (text.value = event.currentTarget.value)}
      />
      <div class="symbol-keys">
        {SYMBOLS.map((symbol) => (
          <Button key={symbol} variant="small" onClick={() => insert(symbol)}>
            <TextWithSymbols text={symbol.trim()} />
          </Button>
        ))}
      </div>
    </>
  );
}
