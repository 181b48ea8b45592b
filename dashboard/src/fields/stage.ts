import * as three from 'three';
import { OrbitControls } from 'three/addons/controls/OrbitControls.js';
import { TO_EYE } from '../../../services/pictures/camera.ts';

const DISTANCE = 2.25;
const KEY_TURN = 0.15;

/** A camera and lights around a unit sphere, drawn only when something changes. */
export class Stage {
  private readonly renderer: three.WebGLRenderer;
  private readonly scene = new three.Scene();
  private readonly camera = new three.PerspectiveCamera(26, 1, 0.1, 20);
  private readonly controls: OrbitControls;
  private readonly resizing = new ResizeObserver(() => this.resize());

  constructor(private readonly canvas: HTMLCanvasElement) {
    // Keeping the drawing lets "Save image as" work.
    this.renderer = new three.WebGLRenderer({ canvas, antialias: true, alpha: true, preserveDrawingBuffer: true });
    this.renderer.setPixelRatio(Math.min(2, devicePixelRatio));
    this.camera.up.set(0, 0, 1);
    this.camera.position.fromArray(TO_EYE).multiplyScalar(DISTANCE);
    const lamp = new three.DirectionalLight('#fff', 2.3);
    lamp.position.set(0.8, 1.8, 0);
    this.scene.add(this.camera.add(lamp), new three.AmbientLight('#fff', 1.1));
    this.controls = Object.assign(new OrbitControls(this.camera, canvas), {
      enablePan: false,
      minDistance: 0.6,
      maxDistance: 6,
    });
    // On a phone, a swipe up or down must still scroll the page.
    canvas.style.touchAction = 'pan-y';
    this.controls.addEventListener('change', () => this.draw());
    this.resizing.observe(canvas);
  }

  /** Returns a function that takes the contents away again. */
  show(contents: three.Object3D): () => void {
    this.scene.add(contents);
    this.draw();
    return () => this.scene.remove(contents);
  }

  /** Arrows orbit, and + and − zoom. Returns whether the key was one of those. */
  press(key: string): boolean {
    const { controls } = this;
    const moves: Record<string, () => void> = {
      ArrowLeft: () => controls.rotateLeft(-KEY_TURN),
      ArrowRight: () => controls.rotateLeft(KEY_TURN),
      ArrowUp: () => controls.rotateUp(-KEY_TURN),
      ArrowDown: () => controls.rotateUp(KEY_TURN),
      '+': () => controls.dollyIn(0.9),
      '-': () => controls.dollyOut(0.9),
    };
    moves[key]?.();
    return key in moves;
  }

  /** The view as it stands, with so many pixels on its longer side. */
  snapshot(pixels: number): { href: string; ratio: number } {
    const [{ clientWidth, clientHeight }, usual] = [this.canvas, this.renderer.getPixelRatio()];
    this.renderer.setPixelRatio(pixels / Math.max(clientWidth, clientHeight));
    this.draw();
    const href = this.canvas.toDataURL();
    this.renderer.setPixelRatio(usual);
    this.draw();
    return { href, ratio: clientWidth / clientHeight };
  }

  dispose(): void {
    this.resizing.disconnect();
    this.controls.dispose();
    this.renderer.dispose();
    // Browsers allow a page only a few contexts.
    this.renderer.forceContextLoss();
  }

  private resize(): void {
    const { clientWidth, clientHeight } = this.canvas;
    if (clientHeight === 0) return;
    this.renderer.setSize(clientWidth, clientHeight, false);
    this.camera.aspect = clientWidth / clientHeight;
    this.camera.zoom = Math.min(1, this.camera.aspect);
    this.camera.updateProjectionMatrix();
    this.draw();
  }

  private draw(): void {
    this.renderer.render(this.scene, this.camera);
  }
}
