// Creates a scene's annotations, each with its characteristics and its saved position.

import type { AnnotationGraphic, Placement, Row, Scene } from "../shared/pageTypes";
import { Annotation } from "./annotation";
import { defaultTextHeight, parentFrameId, withCallouts } from "./callouts";
import { pageContents } from "./embeddedData";
import { typicalTextHeight } from "./label";
import type { PartModel } from "./partModel";

export type PlacementKey = Pick<Placement, "uuid" | "annotation_id">;

/**
 * All tags have the same size, except beside text that is much smaller or larger than is typical.
 * A tag is less tall than a frame, so that the tags of stacked frames can stack too.
 */
function tagTextHeight({ label }: AnnotationGraphic, typicalHeight: number): number {
  const labelHeight = label.texts[0]?.height ?? typicalHeight;
  const isTypical = labelHeight > typicalHeight / 2.5 && labelHeight < 2.5 * typicalHeight;
  return 0.8 * (isTypical ? typicalHeight : labelHeight);
}

/**
 * The key under which the ledger stores the annotation's position. A key that is already in use is
 * preferred. An annotation of an assembly's part has no key, because that part has its own ledger.
 */
export function placementKey({ graphic, rows }: Annotation): PlacementKey | undefined {
  const keys: PlacementKey[] = [];
  for (const row of rows) {
    if (row.part !== null) continue;
    for (const { id } of row.annotations) {
      if (graphic.annotations.includes(id) || graphic.annotations.includes(parentFrameId(id)))
        keys.push({ uuid: row.uuid, annotation_id: id });
    }
  }
  const isInUse = (key: PlacementKey): boolean =>
    pageContents.places.some((placement) => placement.annotation_id === key.annotation_id);
  return keys.find(isInUse) ?? keys[0];
}

/** Groups the active rows by the id of the annotation whose graphic shows them. */
function groupRowsByDrawnId(scene: Scene): Map<string, Row[]> {
  const drawnIds = new Set(scene.drawings.flatMap((graphic) => graphic.annotations));
  const rowsByDrawnId = new Map<string, Row[]>();
  for (const row of pageContents.rows) {
    if (row.isRetired) continue;
    for (const { id } of row.annotations) {
      const drawnId = drawnIds.has(id) ? id : parentFrameId(id);
      rowsByDrawnId.set(drawnId, [...(rowsByDrawnId.get(drawnId) ?? []), row]);
    }
  }
  return rowsByDrawnId;
}

/**
 * The returned scene also has a callout for each characteristic that `originalScene` does not draw.
 */
export function createAnnotations(
  originalScene: Scene,
  model: PartModel,
): { scene: Scene; annotations: Annotation[] } {
  const turnsWithModel = (graphic: AnnotationGraphic): boolean => !graphic.isOnScreen;
  const typicalHeight =
    typicalTextHeight(originalScene.drawings.filter(turnsWithModel)) ?? defaultTextHeight(model);
  const scene = withCallouts(originalScene, model);
  const rowsByDrawnId = groupRowsByDrawnId(scene);
  const annotations = scene.drawings.filter(turnsWithModel).map((graphic) => {
    const rows = [...new Set(graphic.annotations.flatMap((id) => rowsByDrawnId.get(id) ?? []))];
    const annotation = new Annotation(
      graphic,
      rows,
      model.placementOf(graphic.part),
      tagTextHeight(graphic, typicalHeight),
    );
    const key = placementKey(annotation);
    const placement = pageContents.places.find(
      ({ uuid, annotation_id }) => uuid === key?.uuid && annotation_id === key.annotation_id,
    );
    if (placement) annotation.placementOffsets = placement;
    return annotation;
  });
  return { scene, annotations };
}
