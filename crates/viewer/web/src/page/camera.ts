// The direction, center and scale of the view. The projection is orthographic, so any plane maps to
// the screen affinely.

import { Matrix4, OrthographicCamera, Quaternion, Vector3 } from "three";

import type { Point2 } from "../shared/pageTypes";
import { boundingBox } from "./geometry";

export const ORBIT_PIXELS_PER_RADIAN = 160;
/** The share of the view's width or height that a fitted model takes up. */
const FITTED_VIEW_FRACTION = 0.92;

export class Camera {
  readonly orientation = new Quaternion();
  readonly center = new Vector3();
  /** The scale, in pixels per millimeter. */
  pixelsPerMillimeter = 1;
  width = 1;
  height = 1;

  get towardViewer(): Vector3 {
    return this.directionInModel(0, 0, 1);
  }

  /** Converts a direction whose x runs right, y up, and z toward the viewer. */
  directionInModel(x: number, y: number, z: number): Vector3 {
    return new Vector3(x, y, z).applyQuaternion(this.orientation);
  }

  /** Converts a vector of the model to pixels on the screen, where y runs down. */
  projectDirection(direction: Vector3): Point2 {
    const { x, y } = direction.clone().applyQuaternion(this.orientation.clone().invert());
    return [x * this.pixelsPerMillimeter, -y * this.pixelsPerMillimeter];
  }

  project(point: Vector3): Point2 {
    const [x, y] = this.projectDirection(point.clone().sub(this.center));
    return [x + this.width / 2, y + this.height / 2];
  }

  lookFrom(towardViewer: Vector3, up: Vector3): void {
    this.orientation
      .setFromRotationMatrix(new Matrix4().lookAt(towardViewer, new Vector3(), up))
      .normalize();
  }

  pan(dx: number, dy: number): void {
    this.center.addScaledVector(this.directionInModel(-dx, dy, 0), 1 / this.pixelsPerMillimeter);
  }

  /** Rotates about `pivot`, which stays where it is on the screen. */
  orbit(dx: number, dy: number, pivot: Vector3): void {
    const pivotBefore = this.project(pivot);
    const axis = new Vector3(-dy, -dx, 0).normalize();
    const angle = Math.hypot(dx, dy) / ORBIT_PIXELS_PER_RADIAN;
    this.orientation.multiply(new Quaternion().setFromAxisAngle(axis, angle)).normalize();
    const pivotAfter = this.project(pivot);
    this.pan(pivotBefore[0] - pivotAfter[0], pivotBefore[1] - pivotAfter[1]);
  }

  /** Zooms about a point of the screen. */
  zoom(factor: number, [x, y]: Point2): void {
    this.pan(this.width / 2 - x, this.height / 2 - y);
    this.pixelsPerMillimeter = Math.min(Math.max(this.pixelsPerMillimeter * factor, 1e-6), 1e6);
    this.pan(x - this.width / 2, y - this.height / 2);
  }

  /** Pans and zooms so that these points of the screen fill the view. */
  fitTo(points: Point2[]): void {
    const [left, top, right, bottom] = boundingBox(points);
    if (!(right > left || bottom > top)) return;
    this.pan((this.width - left - right) / 2, (this.height - top - bottom) / 2);
    this.pixelsPerMillimeter *=
      FITTED_VIEW_FRACTION * Math.min(this.width / (right - left), this.height / (bottom - top));
  }

  /** Its near and far planes enclose everything within `radius` of `modelCenter`. */
  toThreeCamera(modelCenter: Vector3, radius: number): OrthographicCamera {
    const halfWidth = this.width / 2 / this.pixelsPerMillimeter;
    const halfHeight = this.height / 2 / this.pixelsPerMillimeter;
    const { towardViewer } = this;
    const distance = modelCenter.clone().sub(this.center).dot(towardViewer) + 2 * radius;
    const camera = new OrthographicCamera(
      -halfWidth,
      halfWidth,
      halfHeight,
      -halfHeight,
      0,
      4 * radius,
    );
    camera.position.copy(this.center).addScaledVector(towardViewer, distance);
    camera.quaternion.copy(this.orientation);
    camera.updateMatrixWorld();
    return camera;
  }
}
