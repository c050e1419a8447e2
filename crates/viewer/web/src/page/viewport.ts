// The 3D view: the part, and over it the annotations that are shown and highlighted.

import { Quaternion, type Vector3 } from "three";

import { html, svg } from "../shared/dom";
import type { FacePicking } from "../shared/hosting";
import type {
  Instance,
  Placement,
  Plane,
  Point2,
  Row,
  SavedView,
  Scene,
  SymbolKind,
} from "../shared/pageTypes";
import { type Annotation, tagBox } from "./annotation";
import { Camera } from "./camera";
import { attachCameraControls } from "./cameraControls";
import { trackDrag } from "../shared/dragging";
import { pageContents } from "./embeddedData";
import { toVector } from "./geometry";
import { Highlights, pickingHighlights } from "./highlights";
import { type Highlight, PartModel, type PlacedFace } from "./partModel";
import { createAnnotations, placementKey } from "./sceneAnnotations";
import { drawAxes, drawCuttingPlane, drawInstanceTags, type InstanceMarker } from "./screenMarkers";
import { datumShownBy, type RowInstance, type Selection } from "./selection";
import { GRADES_BEST_TO_WORST } from "../shared/grades";
import { placeTags } from "./tagLayout";

/** More instance tags than this would hide the part. */
const MAX_INSTANCE_TAGS = 400;
/** The number of rays that all instance tags together may cast to find visible points. */
const MAX_VISIBILITY_RAYS = 160;
/** How long the view must be still before the instance tags look for visible points again. */
const IDLE_MILLISECONDS = 120;

export interface DisplaySettings {
  hiddenSymbols: Set<SymbolKind>;
  hiddenTypeLabels: Set<string>;
  hiddenRows: Set<Row>;
  /** The instance tags that the user has turned on or off individually. */
  isTagShownByInstance: Map<Instance, boolean>;
  showsAllInstances: boolean;
  showsUuids: boolean;
  showsSelectionOnly: boolean;
  isMeasuring: boolean;
}

/** The name under which the Display menu lists the annotation's type. */
export function annotationTypeLabel({ graphic, rows }: Annotation): string {
  return rows[0]?.group ?? (graphic.datums.length + graphic.targets.length ? "Datums" : "Not read");
}

function labelArea({ labelBounds: [left, top, right, bottom] }: Annotation): number {
  return (right - left) * (bottom - top);
}

/** `clickedRow` is set if the click was on a tag. */
function selectionForAnnotation({ graphic, rows }: Annotation, clickedRow?: Row): Selection {
  const row = clickedRow ?? (rows.length === 1 ? rows[0] : undefined);
  if (row) return { kind: "row", row };
  const datum = rows.length ? undefined : datumShownBy(graphic);
  if (datum) return { kind: "datum", datum, targetId: graphic.targets[0] };
  return { kind: "graphic", graphic, rows };
}

export class Viewport {
  readonly element: HTMLElement;
  readonly overlay = svg("svg", { class: "overlay" });
  readonly camera = new Camera();
  readonly model: PartModel;
  /** The original scene, with the generated callouts. */
  scene: Scene;
  annotations: Annotation[] = [];
  readonly displaySettings: DisplaySettings = {
    hiddenSymbols: new Set(),
    hiddenTypeLabels: new Set(),
    hiddenRows: new Set(),
    isTagShownByInstance: new Map(),
    showsAllInstances: false,
    showsUuids: false,
    showsSelectionOnly: false,
    isMeasuring: false,
  };
  /** The active saved view. If it is `null`, every annotation is shown. */
  savedView: SavedView | null = null;
  onSavedViewChange?: () => void;
  private selection: Selection = null;
  private highlights = new Highlights(null);
  private shownAnnotations: Annotation[] = [];
  private instanceMarkers: InstanceMarker[] = [];
  private idleTimer = 0;
  /** The first of two faces to measure between. */
  private previousFace?: PlacedFace;
  private section: { planes: Plane[]; name: string } = { planes: [], name: "" };
  private readonly partPoints: Vector3[];
  private readonly markerGroup = svg("g");
  private isDrawPending = false;
  /** It is true until the user moves the camera after a fit. */
  private isFitted = false;
  /** The view's size at the last fit. The camera's own size changes with every draw. */
  private fittedSize: Point2 = [0, 0];
  /** The camera's orientation when the tags were last placed. */
  private readonly layoutOrientation = new Quaternion();
  private facePicking?: FacePicking;

  /** With `onMove`, tags can be dragged apart from their annotation, and each move is reported. */
  constructor(
    private readonly originalScene: Scene,
    private readonly onSelect: (selection: Selection) => void,
    private readonly onMove?: (placement: Placement) => void,
  ) {
    this.model = new PartModel(originalScene.bodies);
    this.partPoints = this.model.samplePoints();
    this.scene = originalScene;
    this.rebuildAnnotations();
    const label =
      "3D view of the part. Use the arrow keys to rotate, Shift and the arrow keys to pan, plus and minus to zoom, and F to fit.";
    this.element = html(
      "div",
      { class: "viewport", tabindex: 0, role: "application", "aria-label": label },
      [this.model.canvas, this.overlay],
    );
    attachCameraControls(this.element, this.camera, this.model.center, {
      onCameraMove: () => {
        this.isFitted = false;
        this.redrawAfterMove();
      },
      onFit: () => this.fit(),
      onClick: (position, hasModifier) => this.handleClick(position, hasModifier),
    });
    new ResizeObserver(() => {
      const [fittedWidth, fittedHeight] = this.fittedSize;
      const isResized =
        fittedWidth !== this.element.clientWidth || fittedHeight !== this.element.clientHeight;
      if (isResized && this.isFitted) this.fit();
      else this.requestDraw();
    }).observe(this.element);
  }

  /** Rebuilds the annotations after `pageContents` has changed, and keeps the camera where it is. */
  reloadContents(): void {
    const { camera, isFitted: wasFitted, savedView } = this;
    const cameraBefore = {
      orientation: camera.orientation.clone(),
      center: camera.center.clone(),
      scale: camera.pixelsPerMillimeter,
    };
    this.rebuildAnnotations();
    // A view of generated callouts is a new object now, so it is found by its name.
    this.savedView =
      this.scene.views.find((view) => view === savedView) ??
      this.scene.views.findLast(({ name }) => name === savedView?.name) ??
      null;
    this.displaySettings.hiddenRows.clear();
    this.displaySettings.isTagShownByInstance.clear();
    this.selection = null;
    this.highlights = new Highlights(null);

    // The tags are placed for the same direction as before, so that they do not jump.
    camera.orientation.copy(this.layoutOrientation);
    this.layOutTags();
    camera.orientation.copy(cameraBefore.orientation);
    camera.center.copy(cameraBefore.center);
    camera.pixelsPerMillimeter = cameraBefore.scale;
    this.isFitted = wasFitted;
    this.drawOverlay();

    // A tag with a new augmentation may now reach past the edge of the view.
    const hasClippedTag = (annotation: Annotation): boolean =>
      annotation.isLegible &&
      annotation.tags.some((tag) => !this.isOnScreen(annotation, tagBox(tag)));
    if (wasFitted && this.shownAnnotations.some(hasClippedTag)) this.fit();
  }

  setFacePicking(picking: FacePicking | undefined): void {
    this.facePicking = picking;
    this.element.classList.toggle("picking", !!picking);
    this.refresh();
  }

  /** `null` shows every annotation, from the current direction. */
  showSavedView(view: SavedView | null): void {
    this.savedView = view;
    const firstGraphic = this.scene.drawings[view?.drawings[0] ?? -1];
    const firstAnnotation = this.annotations.find(({ graphic }) => graphic === firstGraphic);
    if (view?.camera)
      this.camera.lookFrom(toVector(view.camera.towardsReader), toVector(view.camera.up));
    else if (firstAnnotation) this.camera.lookFrom(firstAnnotation.normal, firstAnnotation.up);
    this.resetSection();
    this.layOutTags();
    this.onSavedViewChange?.();
  }

  lookFrom(towardViewer: Vector3, up: Vector3): void {
    this.camera.lookFrom(towardViewer, up);
    this.layOutTags();
  }

  setSection(planes: Plane[], cutsIntersection: boolean, name: string): void {
    this.section = { planes, name };
    this.model.setSection(planes, cutsIntersection);
    this.redrawAfterMove();
  }

  /** Goes back to the saved view's own section, if it has one. */
  resetSection(): void {
    const view = this.savedView;
    this.setSection(view?.section ?? [], view?.cutsIntersection ?? false, view?.name ?? "");
  }

  /** While the user is measuring, or with `addsToSelection`, it includes the previous face too. */
  selectionForFace(face: PlacedFace, addsToSelection = false): Selection {
    const isSecondFace = addsToSelection || this.displaySettings.isMeasuring;
    return {
      kind: "faces",
      faces: isSecondFace && this.previousFace ? [this.previousFace, face] : [face],
    };
  }

  /** With `reveal`, it changes the view if the selection cannot be read in the current one. */
  showSelection(selection: Selection, reveal: boolean): void {
    this.selection = selection;
    this.highlights = new Highlights(selection);
    // While measuring, the previous face is kept, because by keyboard the next face is reached
    // through a row.
    if (selection?.kind === "faces") this.previousFace = selection.faces.at(-1);
    else if (!selection || !this.displaySettings.isMeasuring) this.previousFace = undefined;

    const selectedAnnotations = this.annotations.filter(
      (annotation) => this.highlightOf(annotation) === "selected",
    );
    const isReadable = (annotation: Annotation): boolean =>
      this.isInSavedView(annotation) &&
      this.shownAnnotations.includes(annotation) &&
      annotation.isLegible;
    if (
      reveal &&
      selectedAnnotations[0] &&
      selection?.kind !== "faces" &&
      !selectedAnnotations.some(isReadable)
    )
      this.switchToViewOf(selectedAnnotations[0]);
    this.refresh();
    if (
      reveal &&
      selectedAnnotations.length &&
      !selectedAnnotations.some((annotation) => this.isOnScreen(annotation))
    )
      this.fit();
  }

  isInstanceTagShown(instance: Instance): boolean {
    return (
      this.displaySettings.isTagShownByInstance.get(instance) ??
      (this.displaySettings.showsAllInstances || this.highlights.taggedInstances.has(instance))
    );
  }

  /** Applies the display settings and the selection. */
  refresh(): void {
    this.shownAnnotations = this.annotations.filter((annotation) => this.isShown(annotation));
    for (const annotation of this.shownAnnotations) {
      annotation.element.setAttribute(
        "data-highlight",
        this.highlightOf(annotation) ?? (this.selection ? "dim" : ""),
      );
      this.drawTags(annotation);
      for (const { row, element } of annotation.tags)
        element.setAttribute("data-highlight", this.highlights.byRow.get(row) ?? "");
    }
    // Highlighted annotations and small annotations go on top. Small ones do because a frame may
    // stand inside a note.
    const layer = (annotation: Annotation): number => Number(!!this.highlightOf(annotation));
    const backToFront = this.shownAnnotations.toSorted(
      (a, b) => layer(a) - layer(b) || labelArea(b) - labelArea(a),
    );
    this.overlay.replaceChildren(...backToFront.map(({ element }) => element), this.markerGroup);
    this.placeInstanceMarkers();
    this.model.setHighlights(
      this.facePicking ? pickingHighlights(this.facePicking) : this.highlights.byFaceOrEdgeId,
    );
    this.draw();
  }

  fit(): void {
    this.drawOverlay();
    const points = this.partPoints.map((point) => this.camera.project(point));
    for (const annotation of this.shownAnnotations) {
      if (!annotation.isLegible) continue;
      for (const box of [annotation.labelBounds, ...annotation.tags.map(tagBox)])
        points.push(...annotation.screenCorners(box));
    }
    this.camera.fitTo(points);
    this.isFitted = true;
    this.fittedSize = [this.camera.width, this.camera.height];
    this.draw();
  }

  private handleClick(position: Point2, hasModifier: boolean): void {
    const placedFace = this.model.pickFace(this.camera, position);
    if (!this.facePicking)
      this.onSelect(placedFace ? this.selectionForFace(placedFace, hasModifier) : null);
    else if (placedFace) this.facePicking.onFaceClick(placedFace.face.id);
  }

  private rebuildAnnotations(): void {
    const { scene, annotations } = createAnnotations(this.originalScene, this.model);
    this.scene = scene;
    this.annotations = annotations;
    for (const annotation of annotations)
      annotation.element.addEventListener("pointerdown", (press) =>
        this.handleAnnotationPress(annotation, press),
      );
  }

  private handleAnnotationPress(annotation: Annotation, press: PointerEvent): void {
    if (press.button !== 0) return;
    press.stopPropagation();
    const pressedTag = annotation.tags.find(({ element }) =>
      element.contains(press.target as Node),
    );
    const key = placementKey(annotation);
    const drag = (dx: number, dy: number): void => {
      if (pressedTag && key && this.onMove) {
        annotation.dragTags(dx, dy);
        this.drawTags(annotation);
      } else {
        annotation.dragLabel(this.camera, dx, dy);
      }
      this.requestDraw();
    };
    trackDrag(press, drag, (wasClick) => {
      if (wasClick) this.onSelect(selectionForAnnotation(annotation, pressedTag?.row));
      else if (key) this.onMove?.({ ...key, ...annotation.placementOffsets });
    });
  }

  /** Prefers the saved view with the fewest annotations. */
  private switchToViewOf(annotation: Annotation): void {
    const index = this.scene.drawings.indexOf(annotation.graphic);
    const views = this.scene.views
      .filter((view) => view.drawings.includes(index))
      .sort((a, b) => a.drawings.length - b.drawings.length);
    this.showSavedView(views[0] ?? null);
    if (!annotation.isLegible) this.lookFrom(annotation.normal, annotation.up);
  }

  private isRowHidden(row: Row): boolean {
    return (
      row.isRetired ||
      this.displaySettings.hiddenRows.has(row) ||
      this.displaySettings.hiddenTypeLabels.has(row.group)
    );
  }

  private isShown(annotation: Annotation): boolean {
    const { rows } = annotation;
    const isTurnedOff = rows.length
      ? rows.some((row) => this.isRowHidden(row))
      : this.displaySettings.hiddenTypeLabels.has(annotationTypeLabel(annotation));
    if (isTurnedOff) return false;
    if (this.selection && this.highlightOf(annotation)) return true;
    return this.isInSavedView(annotation) && !this.displaySettings.showsSelectionOnly;
  }

  private isInSavedView({ graphic }: Annotation): boolean {
    return this.savedView?.drawings.some((index) => this.scene.drawings[index] === graphic) ?? true;
  }

  private isOnScreen(annotation: Annotation, box = annotation.labelBounds): boolean {
    return annotation
      .screenCorners(box)
      .every(([x, y]) => x >= 0 && y >= 0 && x <= this.camera.width && y <= this.camera.height);
  }

  private highlightOf({ graphic, rows }: Annotation): Highlight | undefined {
    const pointsAtSelectedFace =
      this.selection?.kind === "faces" &&
      this.selection.faces.some(({ face }) => graphic.entities.includes(face.id));
    if (graphic === this.highlights.selectedGraphic || (pointsAtSelectedFace && !rows.length))
      return "selected";
    const rowHighlights = rows.map((row) => this.highlights.byRow.get(row));
    const datum = datumShownBy(graphic);
    const highlight =
      GRADES_BEST_TO_WORST.findLast((grade) => rowHighlights.includes(grade)) ??
      rowHighlights.find(Boolean) ??
      (datum && this.highlights.byDatum.get(datum));
    return highlight === "related" ? "selected" : highlight;
  }

  /** The highlighted instances come first, so that the limit does not drop them. */
  private instancesToMark(): RowInstance[] {
    if (this.displaySettings.hiddenSymbols.has("tag") || this.facePicking) return [];
    const instances: RowInstance[] = [];
    for (const row of pageContents.rows) {
      if (this.isRowHidden(row)) continue;
      for (const instance of row.instances) {
        if (this.isInstanceTagShown(instance)) instances.push({ row, instance });
      }
    }
    const priority = ({ instance }: RowInstance): number =>
      Number(this.highlights.taggedInstances.has(instance));
    return instances.sort((a, b) => priority(b) - priority(a)).slice(0, MAX_INSTANCE_TAGS);
  }

  /** Puts each instance tag on a visible point of its faces, if it finds one. */
  private placeInstanceMarkers(): void {
    const { towardViewer } = this.camera;
    const instances = this.instancesToMark();
    const raysPerInstance = Math.max(2, MAX_VISIBILITY_RAYS / instances.length);
    this.instanceMarkers = [];
    for (const { row, instance } of instances) {
      const anchors = this.model.anchorPoints(instance.entities, towardViewer);
      const visiblePoint = anchors
        .slice(0, raysPerInstance)
        .find((anchor) => this.model.isVisible(anchor, towardViewer));
      const point =
        visiblePoint ??
        anchors[0] ??
        (instance.position &&
          toVector(instance.position).applyMatrix4(this.model.placementOf(row.part)));
      if (point)
        this.instanceMarkers.push({
          instance,
          point,
          isObscured: !visiblePoint,
          isHighlighted: this.highlights.taggedInstances.has(instance),
        });
    }
  }

  /**
   * Places the tags for the current direction. It considers every annotation of the saved view,
   * even hidden ones.
   */
  private layOutTags(): void {
    this.layoutOrientation.copy(this.camera.orientation);
    this.shownAnnotations = this.annotations.filter((annotation) => this.isInSavedView(annotation));
    this.model.setHighlights(new Map());
    this.fit();
    const { width, height } = this.camera;
    const context = html("canvas", { width, height }).getContext("2d");
    if (context) {
      context.drawImage(this.model.canvas, 0, 0, width, height);
      const partImage = context.getImageData(0, 0, width, height);
      placeTags(this.shownAnnotations, partImage);
      // An annotation of another view appears when it is selected, so its tags need a position too.
      for (const annotation of this.annotations) {
        if (this.isInSavedView(annotation)) continue;
        annotation.draw(this.camera);
        placeTags([annotation], partImage);
      }
    }
    this.fit();
    this.refresh();
  }

  private redrawAfterMove(): void {
    this.requestDraw();
    clearTimeout(this.idleTimer);
    if (!this.instanceMarkers.length) return;
    this.idleTimer = setTimeout(() => {
      this.placeInstanceMarkers();
      this.requestDraw();
    }, IDLE_MILLISECONDS);
  }

  private requestDraw(): void {
    if (this.isDrawPending) return;
    this.isDrawPending = true;
    requestAnimationFrame(() => {
      if (this.isDrawPending) this.draw();
    });
  }

  private draw(): void {
    this.drawOverlay();
    this.model.render(this.camera);
  }

  /** Also gives the camera the element's current size. */
  private drawOverlay(): void {
    const { camera, section } = this;
    this.isDrawPending = false;
    camera.width = Math.max(this.element.clientWidth, 1);
    camera.height = Math.max(this.element.clientHeight, 1);
    for (const annotation of this.shownAnnotations) annotation.draw(camera);
    const planes = section.planes.map((plane) =>
      drawCuttingPlane(camera, plane, section.name, this.partPoints),
    );
    this.markerGroup.replaceChildren(
      ...planes,
      ...drawInstanceTags(camera, this.instanceMarkers),
      drawAxes(camera),
    );
  }

  private drawTags(annotation: Annotation): void {
    annotation.drawTags(this.displaySettings.hiddenSymbols, this.displaySettings.showsUuids);
  }
}
