import { useSignal } from "@preact/signals";
import type { JSX } from "preact";
import { useLayoutEffect, useRef } from "preact/hooks";

import type { Row } from "../../../../shared/pageTypes";
import { Alert } from "../../../components/Alert";
import { Button } from "../../../components/Button";
import { FieldRow } from "../../../components/FieldRow";
import { Form } from "../../../components/Form";
import { Hint } from "../../../components/Hint";
import { Sentence } from "../../../components/Sentence";
import { TextField } from "../../../components/TextField";
import { TextWithSymbols } from "../../../components/TextWithSymbols";
import { coversMuchOf } from "../../../sheet/rectangles";
import { useSheetPicture } from "../../../sheet/sheetPictures";
import { runAndReportError } from "../../../status/notices";
import type { Callout } from "../../../wireTypes";
import { useEditor } from "../editor";
import { Panel } from "../Panel";
import { RequirementInput } from "../RequirementInput";
import { formatPlace } from "./drawingState";
import { EnlargedCallout } from "./EnlargedCallout";
import { GlyphCorrections } from "./GlyphCorrections";
import { confirmCallout, dismissCallout, saveCalloutText } from "./reviewEdits";

const MAX_LISTED_LIMITS = 4;
/** A longer text is shown small, so that the buttons below it stay in view. */
const MAX_LARGE_TEXT_LENGTH = 50;

/** What will be inspected, for comparing with the picture above it. */
function Reading({ callout, row }: { callout: Callout; row?: Row }): JSX.Element | null {
  const limits = [...new Set(row?.instances.map((instance) => instance.limits))].filter(Boolean);
  if (!row && !callout.text) return null;
  return (
    <div class={callout.text.length > MAX_LARGE_TEXT_LENGTH ? "reading" : "reading large"}>
      <Hint>{row ? "hextag reads this as" : "hextag sees this text"}</Hint>
      <b>
        <TextWithSymbols text={row?.requirement ?? callout.text} />
      </b>
      {row && (
        <Hint>
          {row.isNote
            ? "A note, inspected as pass or fail"
            : limits.slice(0, MAX_LISTED_LIMITS).join("; ") || "No limits"}
        </Hint>
      )}
    </div>
  );
}

/** One callout, enlarged above its reading. The user confirms, corrects or dismisses it. */
export function ReviewStep({ callout }: { callout: Callout }): JSX.Element {
  const editor = useEditor();
  const { drawing } = editor;
  const row = editor.pageLoader.contents.value?.rows.find(({ uuid }) => uuid === callout.id);
  const readText = row?.isCorrected ? row.requirement : callout.text;
  const mode = useSignal<"choose" | "type" | "dismiss">("choose");
  const text = useSignal(readText);
  const isSaving = useRef(false);
  const stepRef = useRef<HTMLDivElement>(null);
  const isPictureShown = !!useSheetPicture(drawing.view, callout.sheet);
  const isRegion =
    !callout.tag && coversMuchOf(callout.bounds, drawing.view.sheetSize(callout.sheet));

  // The step is created anew for each callout, so this runs once for it.
  // eslint-disable-next-line react-hooks/exhaustive-deps
  useLayoutEffect(() => editor.showCallout(callout), []);

  useLayoutEffect(() => {
    stepRef.current?.closest(".side-panel")?.scrollTo(0, 0);
    if (mode.value === "choose") return stepRef.current?.focus({ preventScroll: true });
    const field = stepRef.current?.querySelector<HTMLInputElement>(".form textarea, .form input");
    field?.focus();
    if (mode.value === "dismiss") field?.select();
    else field?.setSelectionRange(field.value.length, field.value.length);
  }, [mode.value]);

  function startTyping(): void {
    text.value = readText;
    mode.value = "type";
  }

  async function confirm(): Promise<void> {
    if (isSaving.current || !isPictureShown) return;
    isSaving.current = true;
    await runAndReportError(() => confirmCallout(editor, callout));
    isSaving.current = false;
  }

  async function saveText(): Promise<void> {
    if (callout.tag && text.value === readText) await confirmCallout(editor, callout);
    else await saveCalloutText(editor, callout, text.value);
    cancel();
  }

  function startDrawingBoxes(): void {
    drawing.isDrawingBoxes.value = true;
    editor.closePanel();
  }

  function focusGlyph(): void {
    const find = (selector: string): HTMLElement | null | undefined =>
      stepRef.current?.querySelector<HTMLElement>(selector);
    (find(".glyphs .uncertain") ?? find(".glyphs button"))?.click();
  }

  function cancel(): void {
    mode.value = "choose";
  }

  const dismiss = (): void => void (mode.value = "dismiss");
  const add = isRegion ? startDrawingBoxes : startTyping;
  const actionByKey: Record<string, () => void> =
    mode.value === "choose"
      ? {
          enter: callout.tag ? (): void => void confirm() : add,
          c: add,
          f2: add,
          delete: dismiss,
          d: dismiss,
          g: focusGlyph,
        }
      : { escape: cancel };
  useLayoutEffect(() => {
    const handleKey = (key: string): boolean => {
      actionByKey[key]?.();
      return key in actionByKey;
    };
    drawing.handleReviewKey = handleKey;
    return (): void => {
      if (drawing.handleReviewKey === handleKey) drawing.handleReviewKey = undefined;
    };
  });

  function step(direction: 1 | -1): void {
    if (editor.mayLeavePanel()) drawing.stepReview(direction);
  }

  const queue = drawing.reviewQueue.value;
  return (
    <Panel
      title={`Review: ${queue.indexOf(callout) + 1} of ${queue.length}`}
      hasUnsavedInput={mode.value === "type" && text.value !== readText}
    >
      <div
        ref={stepRef}
        class="review-step"
        tabIndex={-1}
        onKeyDown={(event) => {
          if (event.key !== "Escape" || mode.value === "choose") return;
          event.preventDefault();
          cancel();
        }}
      >
        <p class="subject">
          {callout.tag ?? "Not read"} <span class="muted">{formatPlace(callout)}</span>
        </p>
        {!isRegion && <EnlargedCallout sheet={callout.sheet} bounds={callout.bounds} />}
        {mode.value !== "type" && <Reading callout={callout} row={row} />}
        <Alert>
          <Sentence text={callout.review ?? ""} />
        </Alert>
        {mode.value === "type" && (
          <Form
            submitLabel={callout.tag ? "Save the correction" : "Add"}
            canSubmit={!!text.value.trim()}
            onSubmit={saveText}
            onCancel={cancel}
          >
            <RequirementInput text={text} submitsOnEnter />
            <Hint>Type it as the drawing prints it. Enter saves, and Esc cancels.</Hint>
          </Form>
        )}
        {mode.value === "dismiss" && (
          <Form
            submitLabel="Dismiss"
            onSubmit={() => dismissCallout(editor, callout, drawing.dismissalReason.value)}
            onCancel={cancel}
          >
            <TextField
              label="Reason for dismissing"
              control="reasonField"
              value={drawing.dismissalReason}
            />
            <Hint>
              {isRegion
                ? "Dismiss this only when every requirement in it has a balloon."
                : "It will not be inspected. Enter dismisses it, and Esc cancels."}
            </Hint>
          </Form>
        )}
        {mode.value === "choose" && (
          <>
            <div class="review-choices">
              {callout.tag && (
                <Button variant="primary" disabled={!isPictureShown} onClick={() => void confirm()}>
                  Confirm <kbd>Enter</kbd>
                </Button>
              )}
              {callout.tag ? (
                <Button onClick={add}>
                  Correct… <kbd>C</kbd>
                </Button>
              ) : (
                <Button variant="primary" onClick={add}>
                  {isRegion ? "Add its callouts" : "Add it…"} <kbd>Enter</kbd>
                </Button>
              )}
              <Button onClick={dismiss}>
                Dismiss… <kbd>D</kbd>{" "}
              </Button>{" "}
            </div>
            {!callout.tag && (
              <Hint>
                If this gives general tolerances,{" "}
                <Button variant="link" onClick={() => editor.openPanel({ kind: "tolerances" })}>
                  enter them
                </Button>{" "}
                before you dismiss it.
              </Hint>
            )}
            <FieldRow>
              <Button variant="link" disabled={queue.length < 2} onClick={() => step(-1)}>
                ‹ Previous <kbd>P</kbd>
              </Button>
              <span class="flexible-space" />
              <Button variant="link" disabled={queue.length < 2} onClick={() => step(1)}>
                Next <kbd>N</kbd> ›
              </Button>
            </FieldRow>
            {!isRegion && <GlyphCorrections callout={callout} shortcut="G" />}
          </>
        )}
      </div>
    </Panel>
  );
}
