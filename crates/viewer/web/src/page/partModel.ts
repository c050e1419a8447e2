// Draws the part with WebGL: its faces and edges, their highlights, and sections through it.

import * as THREE from "three";

import type { Body, Edge, Face, Grade, Plane, Point2 } from "../shared/pageTypes";
import { findAnchorPoints } from "./anchorPoints";
import type { Camera } from "./camera";
import { toVector } from "./geometry";

export type Highlight = "selected" | "related" | "datum" | "added" | "changed" | Grade;

/**
 * From Okabe and Ito's palette for color-blind readers. `page.css` has darker shades for lines.
 * A pass is pale, so that a failure also stands out by lightness.
 */
const COLOR_BY_HIGHLIGHT: Record<Highlight, number> = {
  selected: 0xe69f00,
  related: 0xf0e442,
  datum: 0x56b4e9,
  added: 0x009e73,
  changed: 0xcc79a7,
  pass: 0xb4e6c8,
  open: 0xf0e442,
  fail: 0xd53e00,
};
const MIN_CREASE_DEGREES = 35;
/** `samplePoints` returns about a third of this many points at most. */
const MAX_SAMPLED_COORDINATES = 60_000;

type Mesh = THREE.Mesh<THREE.BufferGeometry, THREE.Material>;

export interface PlacedFace {
  face: Face;
  placement: THREE.Matrix4;
}

function firstPlacement(body?: Body): THREE.Matrix4 {
  return body?.placements[0]
    ? new THREE.Matrix4().fromArray(body.placements[0])
    : new THREE.Matrix4();
}

function faceGeometry(faces: Face[]): THREE.BufferGeometry {
  const indexes: number[] = [];
  let vertexCount = 0;
  for (const face of faces) {
    for (const index of face.triangles) indexes.push(vertexCount + index);
    vertexCount += face.positions.length / 3;
  }
  const geometry = new THREE.BufferGeometry();
  geometry.setAttribute(
    "position",
    new THREE.Float32BufferAttribute(
      faces.flatMap((face) => face.positions),
      3,
    ),
  );
  geometry.setAttribute(
    "normal",
    new THREE.Float32BufferAttribute(
      faces.flatMap((face) => face.normals),
      3,
    ),
  );
  return geometry.setIndex(indexes);
}

function edgeGeometry(edges: Edge[]): THREE.BufferGeometry {
  const segmentEnds: number[] = [];
  for (const { points } of edges) {
    for (let i = 3; i < points.length; i += 3) segmentEnds.push(...points.slice(i - 3, i + 3));
  }
  return new THREE.BufferGeometry().setAttribute(
    "position",
    new THREE.Float32BufferAttribute(segmentEnds, 3),
  );
}

/** Adds one object to `group` for each occurrence of `body`, and returns those objects. */
function addOccurrences<PlacedObject extends THREE.Object3D>(
  group: THREE.Object3D,
  body: Body,
  create: () => PlacedObject,
): PlacedObject[] {
  return body.placements.map((matrix) => {
    const object = create();
    object.applyMatrix4(new THREE.Matrix4().fromArray(matrix));
    group.add(object);
    object.updateMatrixWorld();
    return object;
  });
}

export class PartModel {
  readonly bounds = new THREE.Box3();
  readonly center = new THREE.Vector3();
  readonly radius: number;
  private readonly renderer = new THREE.WebGLRenderer({
    antialias: true,
    alpha: true,
    preserveDrawingBuffer: true,
  });
  private readonly scene = new THREE.Scene();
  private readonly light = new THREE.DirectionalLight(0xffffff, 1.7);
  private readonly highlightGroup = new THREE.Group();
  private readonly supplementalGroup = new THREE.Group();
  private readonly bodyByPickableMesh = new Map<THREE.Object3D, Body>();
  private readonly faceOrEdgeById = new Map<
    string,
    { body: Body; points: number[]; triangles: number[] }
  >();
  private section: { planes: THREE.Plane[]; cutsIntersection: boolean } = {
    planes: [],
    cutsIntersection: false,
  };

  constructor(private readonly bodies: Body[]) {
    const offsetBehindEdges = {
      polygonOffset: true,
      polygonOffsetFactor: 1.5,
      polygonOffsetUnits: 1.5,
    };
    const outsideMaterial = new THREE.MeshLambertMaterial({
      color: 0xc5ccd4,
      ...offsetBehindEdges,
    });
    // The inside is visible only through a section, where a flat color makes it look like the cut
    // face.
    const insideMaterial = new THREE.MeshBasicMaterial({
      color: 0x9aa5b1,
      side: THREE.BackSide,
      ...offsetBehindEdges,
    });
    const supplementalMaterial = new THREE.MeshBasicMaterial({
      color: 0x8a97a6,
      side: THREE.DoubleSide,
      transparent: true,
      opacity: 0.18,
      depthWrite: false,
    });
    const edgeMaterial = new THREE.LineBasicMaterial({ color: 0x39424e });
    const supplementalEdgeMaterial = new THREE.LineBasicMaterial({ color: 0x8a97a6 });
    for (const body of bodies) {
      const faces = faceGeometry(body.faces);
      // A body that comes as a mesh has no edges, so its creases are drawn instead.
      const edges = body.edges.length
        ? edgeGeometry(body.edges)
        : new THREE.EdgesGeometry(faces, MIN_CREASE_DEGREES);
      for (const { id, positions, triangles } of body.faces)
        this.faceOrEdgeById.set(id, { body, points: positions, triangles });
      for (const { id, points } of body.edges)
        this.faceOrEdgeById.set(id, { body, points, triangles: [] });
      if (body.isSupplemental) {
        addOccurrences(
          this.supplementalGroup,
          body,
          () => new THREE.LineSegments(edges, supplementalEdgeMaterial),
        );
        addOccurrences(
          this.supplementalGroup,
          body,
          () => new THREE.Mesh(faces, supplementalMaterial),
        );
        continue;
      }
      addOccurrences(this.scene, body, () => new THREE.LineSegments(edges, edgeMaterial));
      for (const material of [outsideMaterial, insideMaterial]) {
        const meshes = addOccurrences(this.scene, body, () => new THREE.Mesh(faces, material));
        for (const mesh of meshes) this.bodyByPickableMesh.set(mesh, body);
      }
    }
    // Supplemental geometry is shown, and counts for the bounds, only if there is nothing else.
    this.bounds.setFromObject(this.scene);
    this.supplementalGroup.visible = this.bounds.isEmpty();
    this.scene.add(
      this.supplementalGroup,
      this.highlightGroup,
      this.light,
      new THREE.AmbientLight(0xffffff, 1.35),
    );
    if (this.bounds.isEmpty()) this.bounds.setFromObject(this.scene);
    this.bounds.getCenter(this.center);
    this.radius = Math.max(this.bounds.getSize(new THREE.Vector3()).length() / 2, 1e-3);
    this.renderer.localClippingEnabled = true;
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  get showsSupplementalGeometry(): boolean {
    return this.supplementalGroup.visible;
  }

  set showsSupplementalGeometry(isShown: boolean) {
    this.supplementalGroup.visible = isShown;
  }

  /**
   * The placement of a component's first occurrence, which is the one that shows its annotations.
   */
  placementOf(part: string | null): THREE.Matrix4 {
    return firstPlacement(
      part === null ? undefined : this.bodies.find((body) => body.part === part),
    );
  }

  findFace(id: string): PlacedFace | undefined {
    const body = this.faceOrEdgeById.get(id)?.body;
    const face = body?.faces.find((candidate) => candidate.id === id);
    return face && { face, placement: firstPlacement(body) };
  }

  hasFaceOrEdge(id: string): boolean {
    return this.faceOrEdgeById.has(id);
  }

  /** Points on these faces and edges. Those that are most likely to be visible come first. */
  anchorPoints(faceAndEdgeIds: string[], towardViewer: THREE.Vector3): THREE.Vector3[] {
    const facesAndEdges = faceAndEdgeIds
      .flatMap((id) => this.faceOrEdgeById.get(id) ?? [])
      .map((faceOrEdge) => ({ ...faceOrEdge, placement: firstPlacement(faceOrEdge.body) }));
    return findAnchorPoints(facesAndEdges, towardViewer, this.radius / 5000);
  }

  isVisible(point: THREE.Vector3, towardViewer: THREE.Vector3): boolean {
    return (
      !this.isCutAway(point) &&
      !this.firstHit(new THREE.Raycaster(point, towardViewer, this.radius / 1000))
    );
  }

  /** Enough of the part's vertices to fit the view to. */
  samplePoints(): THREE.Vector3[] {
    const bodies = this.bodies.filter(
      (body) => !body.isSupplemental || this.bodyByPickableMesh.size === 0,
    );
    return bodies.flatMap((body) => {
      const coordinates = [
        ...body.faces.map((face) => face.positions),
        ...body.edges.map((edge) => edge.points),
      ].flat();
      const stride =
        3 *
        Math.ceil(
          (coordinates.length * body.placements.length * bodies.length) / MAX_SAMPLED_COORDINATES,
        );
      const points = Array.from({ length: coordinates.length / stride }, (_, i) =>
        new THREE.Vector3().fromArray(coordinates, i * stride),
      );
      const placements = body.placements.map((matrix) => new THREE.Matrix4().fromArray(matrix));
      return placements.flatMap((placement) =>
        points.map((point) => point.clone().applyMatrix4(placement)),
      );
    });
  }

  /** Replaces the highlights of all faces and edges. */
  setHighlights(highlightByFaceOrEdgeId: Map<string, Highlight>): void {
    for (const child of this.highlightGroup.children) {
      const { geometry, material } = child as Mesh;
      geometry.dispose();
      material.dispose();
    }
    this.highlightGroup.clear();
    const bodies = new Set(
      [...highlightByFaceOrEdgeId.keys()].flatMap((id) => this.faceOrEdgeById.get(id)?.body ?? []),
    );
    for (const body of bodies) {
      for (const highlight of new Set(highlightByFaceOrEdgeId.values()))
        this.addHighlight(body, highlight, (id) => highlightByFaceOrEdgeId.get(id) === highlight);
    }
    this.applySection();
  }

  setSection(planes: Plane[], cutsIntersection: boolean): void {
    // three.js keeps the side that a clipping plane's normal points to.
    const toClippingPlane = ({ origin, right, up }: Plane): THREE.Plane =>
      new THREE.Plane().setFromNormalAndCoplanarPoint(
        toVector(up).cross(toVector(right)).normalize(),
        toVector(origin),
      );
    this.section = { planes: planes.map(toClippingPlane), cutsIntersection };
    this.applySection();
  }

  /** The face at a point of the screen. */
  pickFace(camera: Camera, [x, y]: Point2): PlacedFace | undefined {
    const ray = new THREE.Raycaster();
    ray.setFromCamera(
      new THREE.Vector2((2 * x) / camera.width - 1, 1 - (2 * y) / camera.height),
      camera.toThreeCamera(this.center, this.radius),
    );
    const hit = this.firstHit(ray);
    // Through a section the ray hits the back of a face, which the user sees as the cut and not as
    // a face.
    if (!hit || (hit.object as Mesh).material.side === THREE.BackSide) return undefined;
    let indexOffset = 3 * (hit.faceIndex ?? 0);
    for (const face of this.bodyByPickableMesh.get(hit.object)?.faces ?? []) {
      if (indexOffset < face.triangles.length) return { face, placement: hit.object.matrix };
      indexOffset -= face.triangles.length;
    }
    return undefined;
  }

  render(camera: Camera): void {
    const size = this.renderer.getSize(new THREE.Vector2());
    if (
      size.x !== camera.width ||
      size.y !== camera.height ||
      this.renderer.getPixelRatio() !== devicePixelRatio
    ) {
      this.renderer.setPixelRatio(devicePixelRatio);
      this.renderer.setSize(camera.width, camera.height, false);
    }
    this.light.position.copy(camera.directionInModel(-0.35, 0.55, 1));
    this.renderer.render(this.scene, camera.toThreeCamera(this.center, 3 * this.radius));
  }

  private addHighlight(
    body: Body,
    highlight: Highlight,
    appliesTo: (faceOrEdgeId: string) => boolean,
  ): void {
    const color = COLOR_BY_HIGHLIGHT[highlight];
    const faces = body.faces.filter((face) => appliesTo(face.id));
    const surface = faceGeometry(faces);
    const surfaceMaterial = new THREE.MeshLambertMaterial({
      color,
      side: THREE.DoubleSide,
      polygonOffset: true,
      polygonOffsetFactor: 0.7,
      polygonOffsetUnits: 0.7,
    });
    surfaceMaterial.userData["highlightsSolid"] = !body.isSupplemental;
    addOccurrences(this.highlightGroup, body, () => new THREE.Mesh(surface, surfaceMaterial));
    if (highlight === "pass") return;

    const boundaryIndexes = new Set(faces.flatMap((face) => face.edges));
    const outline = edgeGeometry(
      body.edges.filter((edge, index) => appliesTo(edge.id) || boundaryIndexes.has(index)),
    );
    // Only outlines show through the part. A tint would look as if the face in front were
    // highlighted.
    const outlineMaterial = new THREE.LineBasicMaterial({
      color: new THREE.Color(color).multiplyScalar(0.6),
      depthTest: false,
      transparent: true,
      opacity: 0.8,
    });
    addOccurrences(
      this.highlightGroup,
      body,
      () => new THREE.LineSegments(outline, outlineMaterial),
    );
  }

  private isCutAway(point: THREE.Vector3): boolean {
    const { planes, cutsIntersection } = this.section;
    const cutCount = planes.filter((plane) => plane.distanceToPoint(point) < 0).length;
    return cutCount > 0 && (!cutsIntersection || cutCount === planes.length);
  }

  private firstHit(ray: THREE.Raycaster): THREE.Intersection | undefined {
    return ray
      .intersectObjects([...this.bodyByPickableMesh.keys()], false)
      .find(({ point }) => !this.isCutAway(point));
  }

  private applySection(): void {
    const { planes, cutsIntersection } = this.section;
    this.scene.traverse((object) => {
      const { material } = object as Partial<Mesh>;
      if (!material) return;
      material.clippingPlanes = planes;
      material.clipIntersection = cutsIntersection;
      if (!material.userData["highlightsSolid"]) return;
      // Through a section, the back of a highlighted face would look like a highlighted cut face.
      material.side = planes.length ? THREE.FrontSide : THREE.DoubleSide;
      material.needsUpdate = true;
    });
  }
}
