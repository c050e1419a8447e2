// Notes and management data, in a panel that does not rotate with the model
// (ISO 16792 §5.4.3, §8.2).

import { type ElementChild, html, svg } from "../shared/dom";
import type { AnnotationGraphic, Row } from "../shared/pageTypes";
import { pageContents } from "./embeddedData";
import { drawLabel, labelBox, typicalTextHeight } from "./label";
import type { Selection } from "./selection";
import { button, definitionList, textWithSymbols } from "./widgets";

const NOTE_TEXT_HEIGHT_PIXELS = 11;
const MAX_NOTE_WIDTH_PIXELS = 700;

/** Returns nothing if there are no items. */
function headedSection(heading: string, items: ElementChild[]): ElementChild[] {
  return items.length ? [html("h2", {}, [heading]), ...items] : [];
}

function textList(texts: string[]): ElementChild[] {
  return texts.length
    ? [
        html(
          "ul",
          { class: "text-list" },
          texts.map((text) => html("li", {}, [text])),
        ),
      ]
    : [];
}

function noteImage({ label, name }: AnnotationGraphic, defaultTextHeight: number): ElementChild {
  const [left, top, right, bottom] = labelBox(label) ?? [0, 0, 0, 0];
  if (right <= left) return null;
  const margin = (right - left) / 50;
  const width =
    (NOTE_TEXT_HEIGHT_PIXELS * (right - left)) / (label.texts[0]?.height ?? defaultTextHeight);
  const viewBox = `${left - margin} ${top - margin} ${right - left + 2 * margin} ${bottom - top + 2 * margin}`;
  return svg(
    "svg",
    {
      class: "note",
      viewBox,
      width: Math.min(width, MAX_NOTE_WIDTH_PIXELS),
      role: "img",
      "aria-label": name ?? "Note",
    },
    drawLabel(label),
  );
}

function annotationIds(rows: Row[]): Set<string> {
  return new Set(rows.flatMap((row) => row.annotations.map(({ id }) => id)));
}

/** The graphics that are general notes, except those that `textNotes` already gives as text. */
function graphicNotes(graphics: AnnotationGraphic[], textNotes: Row[]): AnnotationGraphic[] {
  const textNoteIds = annotationIds(textNotes);
  const characteristicIds = annotationIds(pageContents.rows);
  return graphics.filter(({ isOnScreen, lines, entities, datums, targets, annotations }) => {
    if (annotations.some((id) => textNoteIds.has(id))) return false;
    // A general note is often exported as a graphic on a plane of the model that points at nothing.
    const pointsAtNothing = lines.length + entities.length + datums.length + targets.length === 0;
    return isOnScreen || (pointsAtNothing && !annotations.some((id) => characteristicIds.has(id)));
  });
}

export function createNotesPanel(
  graphics: AnnotationGraphic[],
  onSelect: (selection: Selection) => void,
): HTMLElement {
  const textNotes = pageContents.rows.filter(
    (row) => row.isNote && !row.isRetired && row.instances.every((instance) => !instance.features),
  );
  const textHeight = typicalTextHeight(graphics) ?? 1;
  const noteParagraphs = textNotes.map((row) =>
    html("p", {}, [
      button(row.name, () => onSelect({ kind: "row", row }), { class: "link" }),
      textWithSymbols(row.requirement),
    ]),
  );
  const noteImages = graphicNotes(graphics, textNotes).map((graphic) =>
    noteImage(graphic, textHeight),
  );
  return html("section", { class: "notes-panel" }, [
    ...headedSection("Management data", [definitionList(pageContents.facts)]),
    ...headedSection("Tags", [definitionList(pageContents.summary)]),
    ...headedSection("Notes", [...noteParagraphs, ...noteImages]),
    ...headedSection(
      "Annotations not read (these have no tags)",
      textList(pageContents.unread.map(({ text }) => text)),
    ),
    ...headedSection("Warnings", textList(pageContents.cautions)),
  ]);
}
