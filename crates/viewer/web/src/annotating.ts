// The annotations of a scene, each with the rows of the bill that it states and the place that it was given.

import { Annotation } from "./annotation";
import { addCallouts, frameOf } from "./callouts";
import { contents, type Drawing, type Place, type Row, type Scene } from "./data";
import { usualTextHeight } from "./label";
import type { Solid } from "./solid";

/** Tags are all of one size, but for those of much smaller or larger text. They are lower than a frame, so that they stack as frames do. */
function tagHeight({ label }: Drawing, usual: number): number {
  const own = label.texts[0]?.height ?? usual;
  return 0.8 * (own > usual / 2.5 && own < 2.5 * usual ? usual : own);
}

/** What the ledger may know its place by. A part of an assembly has a ledger of its own. */
export function keysOf({ drawing, rows }: Annotation): Pick<Place, "uuid" | "annotation_id">[] {
  const isDrawn = (id: string): boolean => drawing.annotations.includes(id) || drawing.annotations.includes(frameOf(id));
  const keys = rows.filter((row) => row.part === null).flatMap((row) => row.annotations.filter(({ id }) => isDrawn(id)).map(({ id }) => ({ uuid: row.uuid, annotation_id: id })));
  const isPlaced = ({ annotation_id }: (typeof keys)[number]): boolean => contents.places.some((place) => place.annotation_id === annotation_id);
  return [...keys.filter(isPlaced), ...keys];
}

/** Also gives the scene with a callout for each characteristic that `given` does not draw. */
export function annotate(given: Scene, solid: Solid): [Scene, Annotation[]] {
  const scene = { ...given, drawings: [...given.drawings], views: [...given.views] };
  const height = usualTextHeight(scene.drawings.filter((drawing) => !drawing.isOnScreen)) ?? solid.radius / 32;
  addCallouts(scene, solid);
  const rowsOf = new Map<string, Row[]>();
  const drawn = new Set(scene.drawings.flatMap((drawing) => drawing.annotations));
  for (const row of contents.rows.filter((one) => !one.isRetired)) {
    for (const id of row.annotations.map((own) => (drawn.has(own.id) ? own.id : frameOf(own.id)))) rowsOf.set(id, [...(rowsOf.get(id) ?? []), row]);
  }
  const annotations = scene.drawings.filter((one) => !one.isOnScreen).map((drawing) => {
    const rows = [...new Set(drawing.annotations.flatMap((id) => rowsOf.get(id) ?? []))];
    const annotation = new Annotation(drawing, rows, solid.placementOf(drawing.part), tagHeight(drawing, height));
    const [key] = keysOf(annotation);
    const place = contents.places.find(({ uuid, annotation_id }) => uuid === key?.uuid && annotation_id === key.annotation_id);
    if (place) annotation.place = place;
    return annotation;
  });
  return [scene, annotations];
}
