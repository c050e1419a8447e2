// What the user has selected, and how it relates to the rest of the model.

import type { AnnotationGraphic, Datum, Instance, Row } from "../shared/pageTypes";
import { pageContents } from "./embeddedData";
import type { PlacedFace } from "./partModel";

export type Selection =
  | { kind: "row"; row: Row; instance?: Instance }
  | { kind: "graphic"; graphic: AnnotationGraphic; rows: Row[] }
  | { kind: "datum"; datum: Datum; targetId?: string }
  | { kind: "faces"; faces: PlacedFace[] }
  | null;

export interface RowInstance {
  row: Row;
  instance: Instance;
}

export function instancesOf(row: Row): RowInstance[] {
  return row.instances.map((instance) => ({ row, instance }));
}

export function datumShownBy({
  part,
  datums: letters,
  targets: targetIds,
}: AnnotationGraphic): Datum | undefined {
  return pageContents.datums.find(
    (datum) =>
      datum.targets.some(({ id }) => targetIds.includes(id)) ||
      (datum.part === part && letters.includes(datum.letter)),
  );
}

export function referencedDatums(row: Row): Datum[] {
  return pageContents.datums.filter(
    (datum) => datum.part === row.part && row.datums.includes(datum.letter),
  );
}

/** The ids of the faces and edges of a datum and of its targets. */
export function datumFaceAndEdgeIds(datum: Datum): string[] {
  return [datum, ...datum.targets].flatMap((location) => location.entities);
}

export function datumsOnFaces(faces: PlacedFace[]): Datum[] {
  return pageContents.datums.filter((datum) =>
    faces.some(({ face }) => datumFaceAndEdgeIds(datum).includes(face.id)),
  );
}

export function instancesOnFaces(faces: PlacedFace[]): RowInstance[] {
  return pageContents.rows
    .filter((row) => !row.isRetired)
    .flatMap(instancesOf)
    .filter(({ instance }) => faces.some(({ face }) => instance.entities.includes(face.id)));
}

/** The tag of a row or of one of its instances. In an assembly, the part number comes first. */
export function qualifiedTag(row: Row, instance?: Instance): string {
  if (!instance) return row.name;
  return row.part === null ? instance.tag : `${row.part}; ${instance.tag}`;
}

/** As in MBC, only a tag's number counts, so `<PC007.2>` and `7.2` are the same. */
function normalizeTag(tag: string): string {
  return tag
    .toLowerCase()
    .replace(/[<>\s]/g, "")
    .replace(/(^|;)[a-z]*0*(?=\d[^;]*$)/, "$1");
}

/** Finds a row or an instance by its tag or its UUID, as a link such as `#PC007.2` gives it. */
export function selectionForTag(tagOrUuid: string): Selection {
  const normalizedTag = normalizeTag(tagOrUuid);
  const matches = (tag: string, uuid: string): boolean =>
    normalizeTag(tag) === normalizedTag || uuid.toLowerCase() === tagOrUuid.toLowerCase();
  for (const row of pageContents.rows) {
    if (matches(row.name, row.uuid)) return { kind: "row", row };
    for (const instance of row.instances) {
      if (matches(qualifiedTag(row, instance), instance.uuid))
        return { kind: "row", row, instance };
    }
  }
  return null;
}
