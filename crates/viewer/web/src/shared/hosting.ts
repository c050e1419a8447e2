// The interface between the workbench and a 3D page in one of its frames.

import type { Contents, Placement, Row, Shading } from "./pageTypes";

/** The rows that are checked, or if none are, the row that is selected. */
export interface RowSelection {
  rows: Row[];
  /** It is set if a single instance is selected. */
  instanceTag?: string;
}

/** What the user has typed into a row of the list. */
export interface RowCorrection {
  tag: string;
  text: string;
  reason: string;
}

/** What the workbench offers to the page. */
export interface PageHost {
  /**
   * With an editor, rows can be checked and corrected, and tags can be moved. Otherwise only the
   * model is shown.
   */
  editor?: {
    onSelect: (selection: RowSelection) => void;
    onMove: (placement: Placement) => void;
    /** Resolves to whether the correction was saved. */
    onCorrect: (correction: RowCorrection) => Promise<boolean>;
    /** Reports what the user has chosen to color by. */
    onShadingChange: (shading: Shading | undefined) => void;
    /** A frame gets its own key events, so the workbench's shortcuts need this. */
    onKeyDown: (event: KeyboardEvent) => void;
  };
  onReady: (page: HostedPage) => void;
  onError: (error: unknown) => void;
  /** Files are being dragged over the page. */
  onFileDrag: () => void;
}

export interface FacePicking {
  /** The faces to highlight. */
  faceIds: string[];
  /** The faces to highlight in another color. */
  relatedFaceIds?: string[];
  onFaceClick: (faceId: string) => void;
}

/** What the page offers to the workbench. */
export interface HostedPage {
  readonly contents: Contents;
  /** It is false if the part has no geometry, or the browser cannot draw it. */
  readonly hasModel: boolean;
  /** Replaces the contents, and keeps the camera where it is. */
  update: (contents: Contents) => void;
  /** Takes a tag or a UUID. Any other text clears the selection. */
  selectTag: (tag: string) => void;
  selectAnnotation: (id: string) => void;
  /** While picking is set, a click on a face is reported and does not change the selection. */
  setFacePicking: (picking: FacePicking | undefined) => void;
  /** Checks the rows that have these UUIDs, and unchecks all others. */
  checkRows: (uuids: string[]) => void;
  /** While the workbench shows a drawing beside it, the page is only the list and the details. */
  setListOnly: (isListOnly: boolean) => void;
}

export type HostingFrame = HTMLIFrameElement & { hextagHost?: PageHost };
