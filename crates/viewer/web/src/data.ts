// What the page is given. `src/contents.rs` and `src/scene.rs` write it. Lengths are millimetres.

import { embedded } from "./dom";

export type Point = [number, number, number];
export type Pair = [number, number];
export type Fact = [label: string, value: string];
export type SymbolKind = "requirement" | "tag" | "criticality" | "verification-plan" | "data-reporting";

export interface Contents {
  title: string;
  marking: string | null;
  facts: Fact[];
  /** The last and the missing tags. */
  summary: Fact[];
  /** What the reader must know before trusting the page. */
  cautions: string[];
  rows: Row[];
  datums: Datum[];
  unread: { id: string; text: string }[];
  shadings: Shading[];
  isCompared: boolean;
  isInch: boolean;
  places: Place[];
}

/** Where someone has moved an annotation, and its tags. Both run rightwards and upwards on its plane. */
export interface Place {
  uuid: string;
  annotation_id: string;
  label: Pair;
  /** From the label's top left corner. */
  tag?: Pair;
}

export type Grade = "pass" | "open" | "fail";

/** A way to colour the part, such as by one serial number's verdicts. */
export interface Shading {
  name: string;
  summary: string;
  /** What each grade is called. */
  legend: Record<Grade, string>;
  /** By instance UUID. */
  marks: Record<string, [grade: Grade | null, text: string]>;
}

export interface Row {
  /** The tag, after its part's number in an assembly. */
  name: string;
  part: string | null;
  uuid: string;
  group: string;
  requirement: string;
  isRetired: boolean;
  isReleased: boolean;
  /** Whether it is from outside the model. */
  isAdded: boolean;
  /** Where each of its source requirements is found. */
  links: (string | null)[];
  symbols: [SymbolKind, string][];
  attributes: Fact[];
  aliases: string[];
  annotations: { id: string; callout: string }[];
  datums: string[];
  instances: Instance[];
  outcome: string | null;
}

export interface Site {
  /** The ids of faces and edges. */
  entities: string[];
  position: Point | null;
  direction: Point | null;
  isFlat: boolean;
}

export interface Instance extends Site {
  tag: string;
  uuid: string;
  annotation: string;
  limits: string;
  features: string;
}

export interface Datum extends Site {
  part: string | null;
  letter: string;
  targets: (Site & { id: string; label: string })[];
}

export interface Scene {
  bodies: Body[];
  drawings: Drawing[];
  views: SavedView[];
}

export interface Body {
  part: string | null;
  isSupplemental: boolean;
  /** 4 × 4 matrices, column by column. */
  placements: number[][];
  faces: Face[];
  edges: { id: string; points: number[] }[];
}

export interface Face {
  id: string;
  surface: string;
  origin: Point | null;
  axis: Point | null;
  diameter: number | null;
  halfAngle: number | null;
  positions: number[];
  normals: number[];
  triangles: number[];
  edges: number[];
}

export interface Plane {
  origin: Point;
  right: Point;
  up: Point;
}

export interface Drawing {
  name: string | null;
  part: string | null;
  annotations: string[];
  datums: string[];
  targets: string[];
  entities: string[];
  plane: Plane;
  isOnScreen: boolean;
  label: Label;
  lines: Point[][];
  triangles: Point[][];
}

export interface Label {
  lines: Pair[][];
  triangles: Pair[][];
  texts: { text: string; start: Pair; height: number; width: number | null }[];
}

export interface SavedView {
  name: string;
  camera: { towardsReader: Point; up: Point } | null;
  drawings: number[];
  section: Plane[];
  cutsIntersection: boolean;
}

/** In the workbench, its fields are replaced after each edit. */
export const contents = JSON.parse(embedded("contents")) as Contents;

export async function unpackScene(): Promise<Scene> {
  const bytes = Uint8Array.from(atob(embedded("scene")), (letter) => letter.charCodeAt(0));
  const stream = new Blob([bytes]).stream().pipeThrough(new DecompressionStream("gzip"));
  return (await new Response(stream).json()) as Scene;
}
