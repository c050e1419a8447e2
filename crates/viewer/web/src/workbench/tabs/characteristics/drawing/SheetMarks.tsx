import type { JSX } from "preact";
import { useMemo } from "preact/hooks";

import { worstGradeIn } from "../../../../shared/grades";
import type { Row } from "../../../../shared/pageTypes";
import { formatSentence } from "../../../format";
import { CalloutMark } from "../../../sheet/CalloutMark";
import { inflate, rectAttributes } from "../../../sheet/rectangles";
import { runAndReportError } from "../../../status/notices";
import type { Callout, SheetPoint } from "../../../wireTypes";
import { useEditor } from "../editor";

function describeCallout({ tag, text, review }: Callout, row: Row | undefined): string {
  const lines = [tag ? `${tag}: ${row?.requirement ?? text}` : `Not read: ${text}`];
  if (review) lines.push(formatSentence(review));
  return lines.join("\n");
}

function highlightFor({ tag, review }: Callout): string | undefined {
  if (!review) return undefined;
  return tag ? "review" : "unread";
}

/** Everything that the Characteristics tab draws over the open sheet. */
export function SheetMarks(): JSX.Element {
  const editor = useEditor();
  const { view, showsIgnoredTexts, shading, reviewedCallout } = editor.drawing;
  const sheetNumber = view.sheetNumber.value;
  const rows = editor.pageLoader.contents.value?.rows;
  const rowByUuid = useMemo(() => new Map(rows?.map((row) => [row.uuid, row])), [rows]);
  const panel = editor.openPanelRequest.value;
  const selectedIds = new Set(editor.selection.value.rows.map(({ uuid }) => uuid));
  if (panel?.kind === "review" && reviewedCallout.value) selectedIds.add(reviewedCallout.value.id);
  const ignoredTexts = showsIgnoredTexts.value ? (view.drawing.value?.ignoredTexts ?? []) : [];

  function moveBalloon({ tag }: Callout, center: SheetPoint): Promise<void> {
    return runAndReportError(() =>
      editor.session.edit(
        { kind: "drawing", edit: { action: "move_balloon", tag: tag ?? "", center } },
        `Moved the balloon of ${tag}.`,
      ),
    );
  }

  return (
    <>
      {ignoredTexts
        .filter(({ sheet }) => sheet === sheetNumber)
        .map(({ bounds, text, reason }, index) => (
          <g key={index} class="ignored-text">
            <title>{`“${text}” is ignored, because ${reason}.`}</title>
            <rect {...rectAttributes(inflate(bounds, 1))} />
            <text x={bounds[0]} y={bounds[1] - 1.8}>
              {reason}
            </text>
          </g>
        ))}
      {view.shownCallouts().map((callout) => {
        const row = rowByUuid.get(callout.id);
        return (
          <CalloutMark
            key={callout.id}
            view={view}
            callout={callout}
            highlight={highlightFor(callout)}
            balloonHighlight={row && worstGradeIn(shading.value, row)}
            isSelected={selectedIds.has(callout.id)}
            title={describeCallout(callout, row)}
            balloonHandlers={{
              onClick: (event) => editor.clickCallout(callout, event),
              onMove: (center) => moveBalloon(callout, center),
            }}
            onDoubleClick={row && ((): void => editor.confirmAndOpenPanel({ kind: "correct" }))}
          />
        );
      })}
      {panel?.kind === "box" && panel.sheet === sheetNumber && (
        <rect class="dragged-box" {...rectAttributes(panel.bounds)} />
      )}
    </>
  );
}
