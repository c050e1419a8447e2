// Decides what a selection highlights (ISO 16792 §7.3.8, MBC §4.2.5.1).

import { GRADES_BEST_TO_WORST } from "../shared/grades";
import type { FacePicking } from "../shared/hosting";
import type { AnnotationGraphic, Datum, Instance, Row } from "../shared/pageTypes";
import { pageContents } from "./embeddedData";
import type { Highlight, PlacedFace } from "./partModel";
import {
  datumFaceAndEdgeIds,
  datumsOnFaces,
  instancesOnFaces,
  referencedDatums,
  type Selection,
} from "./selection";
import { activeShading, gradeOf, worstGrade } from "./shading";

const HIGHLIGHT_BY_OUTCOME: Record<string, Highlight> = {
  changed: "changed",
  moved: "changed",
  unknown: "changed",
  added: "added",
  restored: "added",
  undecided: "open",
};

/** While faces are picked, those that nothing controls keep their color unless they are picked. */
export function pickingHighlights({
  faceIds,
  relatedFaceIds = [],
}: FacePicking): Map<string, Highlight> {
  const highlights = new Map<string, Highlight>();
  for (const id of activeShading?.faces ?? []) highlights.set(id, "open");
  for (const id of relatedFaceIds) highlights.set(id, "datum");
  for (const id of faceIds) highlights.set(id, "selected");
  return highlights;
}

/** Where two highlights apply to the same thing, the one that is added later wins. */
export class Highlights {
  readonly byFaceOrEdgeId = new Map<string, Highlight>();
  readonly byRow = new Map<Row, Highlight>();
  readonly byDatum = new Map<Datum, Highlight>();
  readonly selectedGraphic?: AnnotationGraphic;
  /** The instances whose tags are shown on their faces. */
  readonly taggedInstances = new Set<Instance>();

  /**
   * With nothing selected, the highlights show the active shading, or else a revision's changes.
   */
  constructor(selection: Selection) {
    if (selection === null) {
      if (activeShading) this.addGrades();
      else this.addRevisionOutcomes();
    } else if (selection.kind === "datum") {
      this.addDatum(selection.datum, "selected");
    } else if (selection.kind === "faces") {
      this.addSelectedFaces(selection.faces);
    } else if (selection.kind === "graphic") {
      this.selectedGraphic = selection.graphic;
      this.addSelectedRows(selection.rows);
      if (!selection.rows.length) this.addFacesAndEdges(selection.graphic.entities, "selected");
    } else if (selection.row.isRetired) {
      // Its face ids and datum letters come from an earlier model, and may now mean something else.
      this.byRow.set(selection.row, "selected");
    } else {
      this.addSelectedRows([selection.row], selection.instance);
    }
  }

  private addFacesAndEdges(ids: string[], highlight: Highlight): void {
    for (const id of ids) this.byFaceOrEdgeId.set(id, highlight);
  }

  private addDatum(datum: Datum, highlight: Highlight): void {
    this.byDatum.set(datum, highlight);
    this.addFacesAndEdges(datumFaceAndEdgeIds(datum), highlight);
  }

  private addRow(row: Row, highlight: Highlight, faceHighlight = highlight): void {
    this.byRow.set(row, highlight);
    if (row.isRetired) return;
    for (const instance of row.instances) this.addFacesAndEdges(instance.entities, faceHighlight);
  }

  private addGrades(): void {
    this.addFacesAndEdges(activeShading?.faces ?? [], "open");
    const instances = pageContents.rows.flatMap((row) => row.instances);
    // The worst grade comes last, so that it wins on a face with several characteristics.
    for (const grade of GRADES_BEST_TO_WORST) {
      for (const instance of instances) {
        if (gradeOf(instance) !== grade) continue;
        this.addFacesAndEdges(instance.entities, grade);
        if (grade === "fail") this.taggedInstances.add(instance);
      }
      for (const row of pageContents.rows) {
        if (worstGrade(row) === grade) this.byRow.set(row, grade);
      }
    }
  }

  private addRevisionOutcomes(): void {
    for (const row of pageContents.rows) {
      const highlight = HIGHLIGHT_BY_OUTCOME[row.outcome ?? ""];
      if (highlight) this.addRow(row, highlight);
    }
  }

  private addSelectedFaces(faces: PlacedFace[]): void {
    for (const datum of datumsOnFaces(faces)) this.addDatum(datum, "related");
    for (const { row, instance } of instancesOnFaces(faces)) {
      this.taggedInstances.add(instance);
      this.addRow(row, "selected", "related");
    }
    this.addFacesAndEdges(
      faces.map(({ face }) => face.id),
      "selected",
    );
  }

  private addSelectedRows(rows: Row[], onlyInstance?: Instance): void {
    for (const datum of rows.flatMap(referencedDatums)) this.addDatum(datum, "datum");
    for (const row of rows) {
      this.addRow(row, "selected", onlyInstance ? "related" : "selected");
      for (const instance of onlyInstance ? [onlyInstance] : row.instances)
        this.taggedInstances.add(instance);
    }
    if (onlyInstance) this.addFacesAndEdges(onlyInstance.entities, "selected");
  }
}
