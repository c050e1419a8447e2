import type { Signal } from "@preact/signals";
import type { JSX } from "preact";
import { useRef } from "preact/hooks";

import { Button } from "../../components/Button";
import { TextWithSymbols } from "../../components/TextWithSymbols";

const SYMBOLS = [..."⌀±°↧⌴⌵ⓂⓁⓅ⌖⏥⏤○⌭⌒⌓⟂∥∠◎⌯↗⌰", " | "];

/** Buttons for the symbols that a keyboard lacks. */
export function SymbolKeys({ onInsert }: { onInsert: (symbol: string) => void }): JSX.Element {
  return (
    <div class="symbol-keys">
      {SYMBOLS.map((symbol) => (
        <Button key={symbol} variant="small" onClick={() => onInsert(symbol)}>
          <TextWithSymbols text={symbol.trim()} />
        </Button>
      ))}
    </div>
  );
}

interface Props {
  text: Signal<string>;
  /** Then a new line needs Shift and Enter. */
  submitsOnEnter?: boolean;
}

export function RequirementInput({ text, submitsOnEnter }: Props): JSX.Element {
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
        data-submits-on-enter={submitsOnEnter || undefined}
        value={text.value}
        onInput={(event) => (text.value = event.currentTarget.value)}
      />
      <SymbolKeys onInsert={insert} />
    </>
  );
}
