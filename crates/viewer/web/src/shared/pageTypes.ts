// The JSON that is embedded in the 3D page. Lengths are in millimeters.
// The viewer crate writes it: `Contents` in `src/contents.rs`, and `Scene` in `src/scene.rs`.

export type Point3 = [x: number, y: number, z: number];
export type Point2 = [x: number, y: number];
export type Attribute = [label: string, value: string];
export type SymbolKind =
  "requirement" | "tag" | "criticality" | "verification-plan" | "data-reporting";
export type DesignatorSymbol = [kind: SymbolKind, text: string];

/** A tolerancing symbol, as an SVG path with the letters that go inside it. */
export interface Glyph {
  width: number;
  path: string;
  letters: string;
}

/** Everything that an edit of the ledger can change. */
export interface Contents {
  title: string;
  /** The protection marking, such as "Company confidential". */
  marking: string | null;
  /** The model's management data. */
  facts: Attribute[];
  /** The last tag, and the tag numbers that are missing. */
  summary: Attribute[];
  /** Warnings that the reader must see before trusting the page. */
  cautions: string[];
  rows: Row[];
  datums: Datum[];
  /** The annotations that could not be read, each with a description. */
  unread: { id: string; text: string }[];
  shadings: Shading[];
  /** Whether the model was compared with an earlier revision. */
  isCompared: boolean;
  isInch: boolean;
  places: Placement[];
}

/** Where a user has moved an annotation and its tags. Offsets run right and up on its plane. */
export interface Placement {
  uuid: string;
  annotation_id: string;
  /** The label's offset from its position in the model. */
  label: Point2;
  /** The tags' offset from the label's top left corner. */
  tag?: Point2;
}

export type Grade = "pass" | "open" | "fail";

/** A way to color the model, such as by one serial number's verdicts. */
export interface Shading {
  name: string;
  summary: string;
  /** What each grade is called. */
  legend: Record<Grade, string>;
  /** By instance UUID. */
  marks: Record<string, [grade: Grade | null, text: string]>;
}

/** One characteristic. */
export interface Row {
  /** The tag. In an assembly, the part number comes first. */
  name: string;
  /** The component that it belongs to, in an assembly. */
  part: string | null;
  uuid: string;
  /** Its type, such as "Dimensions". */
  group: string;
  requirement: string;
  isRetired: boolean;
  isReleased: boolean;
  /** Whether a user added it, so that it is not in the model. */
  isAdded: boolean;
  /** The link to each of its source requirements. */
  links: (string | null)[];
  symbols: DesignatorSymbol[];
  attributes: Attribute[];
  aliases: string[];
  annotations: { id: string; callout: string }[];
  /** The letters of the datums that it references. */
  datums: string[];
  instances: Instance[];
  /** How it changed in a comparison of revisions. */
  outcome: string | null;
}

/** Where an instance, a datum or a datum target is on the part. */
export interface FeatureLocation {
  /** The ids of faces and edges. */
  entities: string[];
  position: Point3 | null;
  direction: Point3 | null;
  isFlat: boolean;
}

export interface Instance extends FeatureLocation {
  tag: string;
  uuid: string;
  annotation: string;
  limits: string;
  features: string;
}

export interface Datum extends FeatureLocation {
  part: string | null;
  letter: string;
  targets: (FeatureLocation & { id: string; label: string })[];
}

export interface Scene {
  bodies: Body[];
  drawings: AnnotationGraphic[];
  views: SavedView[];
}

export interface Body {
  part: string | null;
  isSupplemental: boolean;
  /** A 4 × 4 matrix for each occurrence, column by column. */
  placements: number[][];
  faces: Face[];
  edges: Edge[];
}

export interface Edge {
  id: string;
  points: number[];
}

export interface Face {
  id: string;
  surface: string;
  origin: Point3 | null;
  axis: Point3 | null;
  diameter: number | null;
  halfAngle: number | null;
  positions: number[];
  normals: number[];
  triangles: number[];
  /** Indexes into its body's edges. */
  edges: number[];
}

export interface Plane {
  origin: Point3;
  right: Point3;
  up: Point3;
}

/** How the model draws an annotation. */
export interface AnnotationGraphic {
  name: string | null;
  part: string | null;
  /** The ids of the annotations that it shows. */
  annotations: string[];
  /** The letters of the datums that it shows. */
  datums: string[];
  /** The ids of the datum targets that it shows. */
  targets: string[];
  /** The ids of the faces and edges that it points at. */
  entities: string[];
  plane: Plane;
  /** Whether it is fixed to the screen, and so does not turn with the model. */
  isOnScreen: boolean;
  label: Label;
  /** Leaders and extension lines. */
  lines: Point3[][];
  /** Arrowheads. */
  triangles: Point3[][];
}

/** An annotation's text, symbols and frames, in the coordinates of its plane. */
export interface Label {
  lines: Point2[][];
  triangles: Point2[][];
  texts: LabelText[];
}

export interface LabelText {
  text: string;
  start: Point2;
  height: number;
  /** The width that it must fit in, if the model limits it. */
  width: number | null;
}

export interface SavedView {
  name: string;
  camera: { towardsReader: Point3; up: Point3 } | null;
  /** Indexes into the scene's `drawings`. */
  drawings: number[];
  section: Plane[];
  /** Whether the section removes only what all of its planes cut away. */
  cutsIntersection: boolean;
}
