// The part itself, in WebGL: its faces and edges, their highlights, and sections through it.

import * as THREE from "three";

import { anchors } from "./anchor";
import { type Camera, vector } from "./camera";
import type { Body, Face, Grade, Pair, Plane } from "./data";

export type Tone = "chosen" | "related" | "datum" | "added" | "changed" | Grade;
/** From Okabe and Ito's palette for the colour-blind. The style sheet has darker ones for lines. A pass is pale, so that a failure stands out by lightness too. */
const COLOURS: Record<Tone, number> = { chosen: 0xe69f00, related: 0xf0e442, datum: 0x56b4e9, added: 0x009e73, changed: 0xcc79a7, pass: 0xb4e6c8, open: 0xf0e442, fail: 0xd53e00 };
const CREASE_DEGREES = 35;

export interface PlacedFace {
  face: Face;
  placement: THREE.Matrix4;
}

function firstPlacement(body?: Body): THREE.Matrix4 {
  return body?.placements[0] ? new THREE.Matrix4().fromArray(body.placements[0]) : new THREE.Matrix4();
}

function surfaces(faces: Face[]): THREE.BufferGeometry {
  const geometry = new THREE.BufferGeometry();
  let first = 0;
  const indexes = faces.flatMap((face) => {
    const offset = first;
    first += face.positions.length / 3;
    return face.triangles.map((index) => index + offset);
  });
  geometry.setAttribute("position", new THREE.Float32BufferAttribute(faces.flatMap((face) => face.positions), 3));
  geometry.setAttribute("normal", new THREE.Float32BufferAttribute(faces.flatMap((face) => face.normals), 3));
  return geometry.setIndex(indexes);
}

function wires(edges: Body["edges"]): THREE.BufferGeometry {
  const ends = edges.flatMap(({ points }) => points.flatMap((_, at) => (at % 3 === 0 && at > 0 ? points.slice(at - 3, at + 3) : [])));
  return new THREE.BufferGeometry().setAttribute("position", new THREE.Float32BufferAttribute(ends, 3));
}

export class Solid {
  readonly box = new THREE.Box3();
  readonly middle = new THREE.Vector3();
  readonly radius: number;
  private readonly renderer = new THREE.WebGLRenderer({ antialias: true, alpha: true, preserveDrawingBuffer: true });
  private readonly scene = new THREE.Scene();
  private readonly light = new THREE.DirectionalLight(0xffffff, 1.7);
  private readonly lit = new THREE.Group();
  private readonly supplements = new THREE.Group();
  private readonly pickable = new Map<THREE.Object3D, Body>();
  private readonly entities = new Map<string, { body: Body; points: number[]; triangles: number[] }>();
  private cut: { planes: THREE.Plane[]; isIntersection: boolean } = { planes: [], isIntersection: false };

  constructor(private readonly bodies: Body[]) {
    const behindEdges = { polygonOffset: true, polygonOffsetFactor: 1.5, polygonOffsetUnits: 1.5 };
    const outside = new THREE.MeshLambertMaterial({ color: 0xc5ccd4, ...behindEdges });
    // The inside is seen only through a section, where one flat colour looks like its cut face.
    const inside = new THREE.MeshBasicMaterial({ color: 0x9aa5b1, side: THREE.BackSide, ...behindEdges });
    const ghost = new THREE.MeshBasicMaterial({ color: 0x8a97a6, side: THREE.DoubleSide, transparent: true, opacity: 0.18, depthWrite: false });
    const [ink, faint] = [0x39424e, 0x8a97a6].map((color) => new THREE.LineBasicMaterial({ color }));
    for (const body of bodies) {
      const faces = surfaces(body.faces);
      // A body that comes as triangles has no edges but its creases.
      const edges = body.edges.length ? wires(body.edges) : new THREE.EdgesGeometry(faces, CREASE_DEGREES);
      for (const { id, positions, triangles } of body.faces) this.entities.set(id, { body, points: positions, triangles });
      for (const { id, points } of body.edges) this.entities.set(id, { body, points, triangles: [] });
      const group = body.isSupplemental ? this.supplements : this.scene;
      this.place(group, body, () => new THREE.LineSegments(edges, body.isSupplemental ? faint : ink));
      for (const material of body.isSupplemental ? [ghost] : [outside, inside]) {
        for (const mesh of this.place(group, body, () => new THREE.Mesh(faces, material))) if (!body.isSupplemental) this.pickable.set(mesh, body);
      }
    }
    this.box.setFromObject(this.scene);
    this.supplements.visible = this.box.isEmpty();
    this.scene.add(this.supplements, this.lit, this.light, new THREE.AmbientLight(0xffffff, 1.35));
    if (this.box.isEmpty()) this.box.setFromObject(this.scene);
    this.box.getCenter(this.middle);
    this.radius = Math.max(this.box.getSize(new THREE.Vector3()).length() / 2, 1e-3);
    this.renderer.localClippingEnabled = true;
  }

  get canvas(): HTMLCanvasElement {
    return this.renderer.domElement;
  }

  get hasSupplementsShown(): boolean {
    return this.supplements.visible;
  }

  showSupplements(isShown: boolean): void {
    this.supplements.visible = isShown;
  }

  /** Where a component's first occurrence is, which is the one that has its annotations. */
  placementOf(part: string | null): THREE.Matrix4 {
    return firstPlacement(part === null ? undefined : this.bodies.find((body) => body.part === part));
  }

  face(id: string): PlacedFace | undefined {
    const body = this.entities.get(id)?.body;
    const face = body?.faces.find((one) => one.id === id);
    return face && { face, placement: firstPlacement(body) };
  }

  has(id: string): boolean {
    return this.entities.has(id);
  }

  /** Points on these faces and edges, those likeliest to be seen first. */
  pointsOn(ids: string[], towardsReader: THREE.Vector3): THREE.Vector3[] {
    const known = ids.flatMap((id) => this.entities.get(id) ?? []);
    return anchors(known.map((entity) => ({ ...entity, placement: firstPlacement(entity.body) })), towardsReader, this.radius / 5000);
  }

  isSeen(point: THREE.Vector3, towardsReader: THREE.Vector3): boolean {
    return this.isKept(point) && !this.firstHit(new THREE.Raycaster(point, towardsReader, this.radius / 1000));
  }

  /** Enough points of the part to frame it by. */
  outline(): THREE.Vector3[] {
    const shown = this.bodies.filter((body) => !body.isSupplemental || this.pickable.size === 0);
    return shown.flatMap((body) => {
      const numbers = [...body.faces.map((face) => face.positions), ...body.edges.map((edge) => edge.points)].flat();
      const step = 3 * Math.ceil((numbers.length * body.placements.length * shown.length) / 60_000);
      const points = Array.from({ length: numbers.length / step }, (_, at) => new THREE.Vector3().fromArray(numbers, at * step));
      return body.placements.map((matrix) => new THREE.Matrix4().fromArray(matrix)).flatMap((matrix) => points.map((point) => point.clone().applyMatrix4(matrix)));
    });
  }

  highlight(tones: Map<string, Tone>): void {
    for (const child of this.lit.children) {
      const { geometry, material } = child as THREE.Mesh<THREE.BufferGeometry, THREE.Material>;
      geometry.dispose();
      material.dispose();
    }
    this.lit.clear();
    for (const body of new Set([...tones.keys()].flatMap((id) => this.entities.get(id)?.body ?? []))) {
      for (const tone of new Set(tones.values())) {
        const color = COLOURS[tone];
        const own = body.faces.filter((face) => tones.get(face.id) === tone);
        const outlines = new Set(own.flatMap((face) => face.edges));
        const [faces, edges] = [surfaces(own), wires(body.edges.filter((edge, at) => tones.get(edge.id) === tone || outlines.has(at)))];
        const paint = new THREE.MeshLambertMaterial({ color, polygonOffset: true, polygonOffsetFactor: 0.7, polygonOffsetUnits: 0.7 });
        // Outlines show through the material. A tint would look as if the face in front were meant.
        const line = new THREE.LineBasicMaterial({ color: new THREE.Color(color).multiplyScalar(0.6), depthTest: false, transparent: true, opacity: 0.8 });
        paint.userData["isSkin"] = !body.isSupplemental;
        paint.side = THREE.DoubleSide;
        this.place(this.lit, body, () => new THREE.Mesh(faces, paint));
        if (tone !== "pass") this.place(this.lit, body, () => new THREE.LineSegments(edges, line));
      }
    }
    this.applyCut();
  }

  section(planes: Plane[], isIntersection: boolean): void {
    const keeping = ({ origin, right, up }: Plane): THREE.Plane =>
      new THREE.Plane().setFromNormalAndCoplanarPoint(vector(up).cross(vector(right)).normalize(), vector(origin));
    this.cut = { planes: planes.map(keeping), isIntersection };
    this.applyCut();
  }

  pick(camera: Camera, [x, y]: Pair): PlacedFace | undefined {
    const ray = new THREE.Raycaster();
    ray.setFromCamera(new THREE.Vector2((2 * x) / camera.width - 1, 1 - (2 * y) / camera.height), camera.lens(this.middle, this.radius));
    const hit = this.firstHit(ray);
    // Through a section the ray meets the inside of a face, which the user does not see as one.
    if (!hit || ((hit.object as THREE.Mesh).material as THREE.Material).side === THREE.BackSide) return undefined;
    let rest = 3 * (hit.faceIndex ?? 0);
    const face = this.pickable.get(hit.object)?.faces.find((one) => (rest -= one.triangles.length) < 0);
    return face && { face, placement: hit.object.matrix };
  }

  render(camera: Camera): void {
    const size = this.renderer.getSize(new THREE.Vector2());
    if (size.x !== camera.width || size.y !== camera.height || this.renderer.getPixelRatio() !== devicePixelRatio) {
      this.renderer.setPixelRatio(devicePixelRatio);
      this.renderer.setSize(camera.width, camera.height, false);
    }
    this.light.position.copy(camera.axis(-0.35, 0.55, 1));
    this.renderer.render(this.scene, camera.lens(this.middle, 3 * this.radius));
  }

  private isKept(point: THREE.Vector3): boolean {
    const { planes, isIntersection } = this.cut;
    const cuts = planes.filter((plane) => plane.distanceToPoint(point) < 0).length;
    return cuts === 0 || (isIntersection && cuts < planes.length);
  }

  private firstHit(ray: THREE.Raycaster): THREE.Intersection | undefined {
    return ray.intersectObjects([...this.pickable.keys()], false).find(({ point }) => this.isKept(point));
  }

  private place<O extends THREE.Object3D>(group: THREE.Object3D, body: Body, make: () => O): O[] {
    return body.placements.map((matrix) => {
      const object = make();
      object.applyMatrix4(new THREE.Matrix4().fromArray(matrix));
      group.add(object);
      object.updateMatrixWorld();
      return object;
    });
  }

  private applyCut(): void {
    this.scene.traverse((object) => {
      const { material } = object as Partial<THREE.Mesh<THREE.BufferGeometry, THREE.Material>>;
      if (material) Object.assign(material, { clippingPlanes: this.cut.planes, clipIntersection: this.cut.isIntersection });
      // Through a section, the back of a lit face would look like a lit cut face.
      if (material?.userData["isSkin"]) Object.assign(material, { side: this.cut.planes.length ? THREE.FrontSide : THREE.DoubleSide, needsUpdate: true });
    });
  }
}
