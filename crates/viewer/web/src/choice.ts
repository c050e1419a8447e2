// What the user has chosen, and what goes with it (ISO 16792 7.3.8, MBC 4.2.5.1).

import { contents, type Datum, type Drawing, type Instance, type Row } from "./data";
import { gradeOf, GRADES, shading, worstOf } from "./shading";
import type { PlacedFace, Tone } from "./solid";

export type Choice =
  | { kind: "row"; row: Row; instance?: Instance }
  | { kind: "drawing"; drawing: Drawing; rows: Row[] }
  | { kind: "datum"; datum: Datum; target?: string }
  | { kind: "faces"; faces: PlacedFace[] }
  | null;

export interface Lighting {
  entities: Map<string, Tone>;
  rows: Map<Row, Tone>;
  datums: Map<Datum, Tone>;
  drawing: Drawing | null;
  /** Those whose tags show on their faces. */
  instances: [Row, Instance][];
}

export function datumOf({ part, datums, targets }: Drawing): Datum | undefined {
  return contents.datums.find((datum) => datum.targets.some(({ id }) => targets.includes(id)) || (datum.part === part && datums.includes(datum.letter)));
}

export function citedDatums(row: Row): Datum[] {
  return contents.datums.filter((datum) => datum.part === row.part && row.datums.includes(datum.letter));
}

export function datumEntities(datum: Datum): string[] {
  return [datum, ...datum.targets].flatMap((site) => site.entities);
}

export function instancesOn(faces: PlacedFace[]): [Row, Instance][] {
  const isOn = (instance: Instance): boolean => faces.some(({ face }) => instance.entities.includes(face.id));
  return contents.rows.filter((row) => !row.isRetired).flatMap((row) => row.instances.filter(isOn).map((instance): [Row, Instance] => [row, instance]));
}

/** With nothing chosen, the shading shows, or else what a revision added or changed. */
export function lighting(choice: Choice): Lighting {
  const lit: Lighting = { entities: new Map(), rows: new Map(), datums: new Map(), drawing: null, instances: [] };
  const paint = (entities: string[], tone: Tone): void => entities.forEach((id) => lit.entities.set(id, tone));
  const paintDatum = (datum: Datum, tone: Tone): void => {
    lit.datums.set(datum, tone);
    paint(datumEntities(datum), tone);
  };
  const paintRow = (row: Row, tone: Tone, ofFaces = tone): void => {
    lit.rows.set(row, tone);
    if (!row.isRetired) row.instances.forEach((instance) => paint(instance.entities, ofFaces));
  };
  if (choice === null && shading) {
    const all = contents.rows.flatMap((row) => row.instances.map((instance): [Row, Instance] => [row, instance]));
    for (const grade of GRADES) {
      for (const [, instance] of all.filter(([, one]) => gradeOf(one) === grade)) paint(instance.entities, grade);
      for (const row of contents.rows.filter((one) => worstOf(one) === grade)) lit.rows.set(row, grade);
    }
    lit.instances = all.filter(([, instance]) => gradeOf(instance) === "fail");
  } else if (choice === null) {
    for (const row of contents.rows) {
      if (row.outcome === "changed" || row.outcome === "moved") paintRow(row, "changed");
      else if (row.outcome === "added" || row.outcome === "restored") paintRow(row, "added");
      else if (row.outcome === "undecided") paintRow(row, "open");
    }
  } else if (choice.kind === "datum") {
    paintDatum(choice.datum, "chosen");
  } else if (choice.kind === "faces") {
    lit.instances = instancesOn(choice.faces);
    const ids = choice.faces.map(({ face }) => face.id);
    for (const datum of contents.datums) if (datumEntities(datum).some((id) => ids.includes(id))) paintDatum(datum, "related");
    for (const [row] of lit.instances) paintRow(row, "chosen", "related");
    paint(ids, "chosen");
  } else if (choice.kind === "row" && choice.row.isRetired) {
    // Its ids and datum letters are those of an earlier model, and may now be another's.
    paintRow(choice.row, "chosen");
  } else {
    const [rows, only] = choice.kind === "row" ? [[choice.row], choice.instance] : [choice.rows, undefined];
    rows.flatMap(citedDatums).forEach((datum) => paintDatum(datum, "datum"));
    rows.forEach((row) => paintRow(row, "chosen", only ? "related" : "chosen"));
    lit.drawing = choice.kind === "drawing" ? choice.drawing : null;
    paint(only?.entities ?? (rows.length ? [] : lit.drawing?.entities) ?? [], "chosen");
    lit.instances = rows.flatMap((row) => (only ? [only] : row.instances).map((instance): [Row, Instance] => [row, instance]));
  }
  return lit;
}

/** The choice that a link such as `#PC007.2` means. As in MBC, only a tag's number counts. */
export function linked(text: string): Choice {
  const plain = (tag: string): string => tag.toLowerCase().replace(/[<>\s]/g, "").replace(/(^|;)[a-z]*0*(?=\d[^;]*$)/, "$1");
  const wanted = plain(text);
  for (const row of contents.rows) {
    if (plain(row.name) === wanted || row.uuid.toLowerCase() === text.toLowerCase()) return { kind: "row", row };
    const instance = row.instances.find((one) => plain(nameOf(row, one)) === wanted || one.uuid.toLowerCase() === text.toLowerCase());
    if (instance) return { kind: "row", row, instance };
  }
  return null;
}

export function nameOf(row: Row, instance?: Instance): string {
  return instance ? (row.part === null ? instance.tag : `${row.part}; ${instance.tag}`) : row.name;
}
