import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useEffect, useLayoutEffect, useRef } from "preact/hooks";

import * as api from "../../../api/client";
import { Form } from "../../../components/Form";
import { Hint } from "../../../components/Hint";
import { TextWithSymbols } from "../../../components/TextWithSymbols";
import { formatCount } from "../../../format";
import { EnlargedRegion } from "../../../sheet/EnlargedRegion";
import { runAndReportError } from "../../../status/notices";
import type { Callout, GlyphShape } from "../../../wireTypes";
import { useEditor } from "../editor";
import { SymbolKeys } from "../RequirementInput";
import { COMPARED_REASON } from "./drawingState";

const PICTURE_PIXELS = 40;

function GlyphForm({ glyph, onClose }: { glyph: GlyphShape; onClose: () => void }): JSX.Element {
  const { session } = useEditor();
  const character = useSignal(glyph.character ?? "");
  const inputRef = useRef<HTMLInputElement>(null);
  useLayoutEffect(() => {
    inputRef.current?.focus();
    inputRef.current?.select();
  }, []);

  async function save(): Promise<void> {
    const { shapeId, count } = glyph;
    await session.edit(
      {
        kind: "drawing",
        edit: {
          action: "correct_glyph",
          shapeId,
          character: character.value,
          reason: COMPARED_REASON,
        },
      },
      `Read ${formatCount(count, "character")} of this shape as “${character.value}”.`,
    );
    onClose();
  }

  return (
    <Form
      submitLabel={glyph.count > 1 ? `Correct all ${glyph.count} like it` : "Correct it"}
      canSubmit={!!character.value}
      onSubmit={save}
      onCancel={onClose}
    >
      <input
        ref={inputRef}
        type="text"
        autocomplete="off"
        aria-label="The character that this shape is"
        placeholder="The character that this shape is"
        value={character.value}
        onInput={({ currentTarget: input }) => {
          character.value = input.value = [...input.value.trim()].at(-1) ?? "";
        }}
        onKeyDown={(event) => event.key === "Escape" && onClose()}
      />
      <SymbolKeys
        onInsert={(symbol) => {
          character.value = symbol.trim();
          inputRef.current?.focus();
        }}
      />
    </Form>
  );
}

interface Props {
  callout: Callout;
  /** The key that leads here. */
  shortcut?: string;
}

/** The characters of a callout that were read by their shapes. It is hidden if there are none. */
export function GlyphCorrections({ callout, shortcut }: Props): JSX.Element | null {
  const { session, drawing } = useEditor();
  const glyphs = useSignal<GlyphShape[]>([]);
  const chosenGlyph = useSignal<GlyphShape | undefined>(undefined);

  useEffect(() => {
    let isCurrent = true;
    const { sheet, bounds } = callout;
    void runAndReportError(async () => {
      const response = await api.getGlyphShapes({ ledger: session.ledger, sheet, bounds });
      if (isCurrent) glyphs.value = response.glyphs;
    });
    return (): void => {
      isCurrent = false;
    };
  }, [session, callout, glyphs]);

  if (!glyphs.value.length) return null;
  const chosen = chosenGlyph.value;
  return (
    <fieldset>
      <legend>Characters read by shape {shortcut && <kbd>{shortcut}</kbd>}</legend>
      <Hint>Choose one to correct it everywhere on the drawing. Yellow ones are guesses.</Hint>
      <div class="glyphs">
        {glyphs.value.map((glyph) => (
          <button
            key={glyph.shapeId}
            type="button"
            class={glyph.isUncertain || !glyph.character ? "uncertain" : undefined}
            aria-label={`Correct the character ${glyph.character ?? "that was not recognized"}`}
            aria-pressed={glyph.shapeId === chosen?.shapeId}
            onClick={() => (chosenGlyph.value = glyph)}
          >
            <EnlargedRegion
              view={drawing.view}
              sheet={callout.sheet}
              bounds={glyph.bounds}
              width={PICTURE_PIXELS}
              height={PICTURE_PIXELS}
              isTight
            />
            <TextWithSymbols text={glyph.character ?? "?"} />
          </button>
        ))}
      </div>
      {chosen && (
        <GlyphForm
          key={chosen.shapeId}
          glyph={chosen}
          onClose={() => (chosenGlyph.value = undefined)}
        />
      )}
    </fieldset>
  );
}
