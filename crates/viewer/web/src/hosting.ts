// How the workbench and a page in one of its frames talk to each other.

import type { Contents, Place, Row } from "./data";

/** What the user has ticked, or else chosen. */
export interface Selection {
  rows: Row[];
  /** The tag of the instance, if just one is chosen. */
  instance?: string;
}

export interface Host {
  /** Whether the page has its bill with boxes to tick, or only the part. */
  isEditor: boolean;
  ready: (page: Hosted) => void;
  failed: (error: unknown) => void;
  selected: (selection: Selection) => void;
  placed: (place: Place) => void;
  /** Files are being dragged over the page. */
  dragged: () => void;
}

export interface Hosted {
  contents: Contents;
  /** Shows these in place of those before, from the same direction. */
  update: (contents: Contents) => void;
  /** By tag or UUID. Anything else clears the choice. */
  chooseTag: (tag: string) => void;
  chooseAnnotation: (id: string) => void;
  /** From now on a click adds a face to `faces` or takes it out, until this is called with none. False if there is no part to click. */
  pickFaces: (faces?: Set<string>, changed?: () => void) => boolean;
}

export type Frame = HTMLIFrameElement & { hextagHost?: Host };
