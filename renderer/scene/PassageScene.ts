import {
  BufferAttribute,
  BufferGeometry,
  InstancedBufferGeometry,
  LineSegments,
  Mesh,
  MOUSE,
  OrthographicCamera,
  Scene,
  ShaderMaterial,
  WebGLRenderer,
} from 'three';
import { MapControls } from 'three/addons/controls/MapControls.js';
import type { FlowView, PeriodicValues } from '../../main/api/types.ts';
import { type ColourMap, levelColour } from './colour-map.ts';
import { colourTexture } from './colour-texture.ts';
import { FramePacer } from './FramePacer.ts';
import * as shaders from './passage-shaders.ts';

const PASSAGES = 7;
/** The pitches that the first view takes in. */
const FRAMED_PITCHES = 2.6;

export interface PassageContents {
  readonly flow: FlowView;
  readonly values: PeriodicValues;
  readonly colours: ColourMap;
  /** The values at the two ends of the colours. */
  readonly range: readonly [number, number];
  readonly hasMean: boolean;
  readonly hasMesh: boolean;
  /** Multiplies the mesh's motion. */
  readonly magnification: number;
}

/** Several passages of a cascade, each at its own phase, animated on the GPU. */
export class PassageScene {
  readonly #renderer: WebGLRenderer;
  readonly #scene = new Scene();
  readonly #camera = new OrthographicCamera();
  readonly #controls: MapControls;
  readonly #pacer: FramePacer;
  readonly #uniforms = {
    pitch: { value: 1 },
    sigma: { value: 0 },
    phase: { value: 0 },
    gain: { value: 0 },
    firstPassage: { value: -(PASSAGES - 1) / 2 },
    low: { value: 0 },
    high: { value: 1 },
    meanShare: { value: 1 },
    colourMap: { value: colourTexture(levelColour) },
  };
  readonly #parts: (Mesh<BufferGeometry, ShaderMaterial> | LineSegments<BufferGeometry, ShaderMaterial>)[];
  #magnification = 1;
  #aspect = 1;

  constructor(canvas: HTMLCanvasElement) {
    this.#renderer = new WebGLRenderer({ canvas, antialias: true, alpha: true });
    this.#renderer.setPixelRatio(devicePixelRatio);
    this.#pacer = new FramePacer(this.#renderer.getContext() as WebGL2RenderingContext, () =>
      this.#renderer.render(this.#scene, this.#camera),
    );
    this.#controls = Object.assign(new MapControls(this.#camera, canvas), {
      enableRotate: false,
      screenSpacePanning: true,
      zoomToCursor: true,
      minZoom: 0.5,
      maxZoom: 2000,
      mouseButtons: { LEFT: MOUSE.PAN },
    });
    this.#controls.addEventListener('change', () => this.#pacer.request());
    const lines = (opacity: number) =>
      new LineSegments(
        new BufferGeometry(),
        new ShaderMaterial({
          vertexShader: shaders.LINE_VERTEX,
          fragmentShader: shaders.LINE_FRAGMENT,
          uniforms: { ...this.#uniforms, opacity: { value: opacity } },
          transparent: true,
          depthTest: false,
        }),
      );
    const field = new ShaderMaterial({
      vertexShader: shaders.FIELD_VERTEX,
      fragmentShader: shaders.FIELD_FRAGMENT,
      uniforms: this.#uniforms,
    });
    this.#parts = [new Mesh(new BufferGeometry(), field), lines(0.25), lines(1)];
    for (const part of this.#parts) this.#scene.add(Object.assign(part, { frustumCulled: false }));
  }

  show({ flow, values, colours, range, hasMean, hasMesh, magnification }: PassageContents): void {
    const { points, triangles, blade, bladePassages } = flow;
    const attributes = {
      position: new BufferAttribute(
        Float32Array.from({ length: 1.5 * points.length }, (_, k) =>
          k % 3 < 2 ? points[k - Math.floor(k / 3)] : 0,
        ),
        3,
      ),
      motion: new BufferAttribute(flow.motion, 4),
      mean: new BufferAttribute(values.mean, 1),
      harmonics: new BufferAttribute(values.harmonics, 4),
    };
    const plain = triangles.length - 6 * flow.quadCount;
    const isDrawn = (k: number) => hasMesh && (k < plain || ![2, 3].includes((k - plain) % 6));
    const edges = Array.from(triangles, (point, k) =>
      isDrawn(k) ? [point, triangles[k % 3 === 2 ? k - 2 : k + 1]] : [],
    );
    const outline = Array.from(blade, (point, k) =>
      bladePassages[k + 1] === bladePassages[k] ? [point, blade[k + 1]] : [],
    );
    [[...triangles], edges.flat(), outline.flat()].forEach((index, i) => {
      const geometry = Object.assign(new InstancedBufferGeometry(), { instanceCount: PASSAGES }).setIndex(
        index,
      );
      for (const [name, attribute] of Object.entries(attributes)) geometry.setAttribute(name, attribute);
      this.#parts[i].geometry.dispose();
      this.#parts[i].geometry = geometry;
    });
    const uniforms = this.#uniforms;
    uniforms.colourMap.value.dispose();
    uniforms.colourMap.value = colourTexture(colours);
    [uniforms.pitch.value, uniforms.sigma.value, uniforms.meanShare.value] = [
      flow.pitch,
      flow.sigma,
      Number(hasMean),
    ];
    [uniforms.low.value, uniforms.high.value] = range;
    this.#magnification = magnification;
    this.#pacer.request();
  }

  animate(phase: number, scale: number): void {
    this.#uniforms.phase.value = phase;
    this.#uniforms.gain.value = scale * this.#magnification;
    this.#pacer.request();
  }

  /** Takes in the passage from inlet to outlet, and its neighbours. */
  frame({ points, pitch }: FlowView): void {
    const [[left, right], [bottom, top]] = [0, 1].map((axis) => {
      const along = points.filter((_, k) => k % 2 === axis);
      return [along.reduce((a, b) => Math.min(a, b)), along.reduce((a, b) => Math.max(a, b))];
    });
    this.#controls.target.set((left + right) / 2, (bottom + top) / 2, 0);
    this.#camera.position.copy(this.#controls.target).setZ(1);
    Object.assign(this.#camera, {
      zoom: 1,
      near: 0,
      far: 2,
      top: Math.max(FRAMED_PITCHES * pitch, 1.1 * (right - left)) / 2,
    });
    this.#project();
    this.#controls.update();
  }

  #project(): void {
    const { top } = this.#camera;
    Object.assign(this.#camera, {
      bottom: -top,
      left: -top * this.#aspect,
      right: top * this.#aspect,
    }).updateProjectionMatrix();
    this.#pacer.request();
  }

  /** Moves the view by shares of its height, and zooms. */
  nudge(right: number, down: number, zoom: number): void {
    const reach = this.#camera.top / this.#camera.zoom;
    for (const place of [this.#camera.position, this.#controls.target])
      place.set(place.x + right * reach, place.y - down * reach, place.z);
    this.#camera.zoom *= zoom;
    this.#project();
  }

  resize(width: number, height: number): void {
    this.#renderer.setSize(width, height, false);
    this.#aspect = width / height;
    this.#project();
  }

  dispose(): void {
    this.#pacer.stop();
    for (const resource of [
      this.#controls,
      ...this.#parts.flatMap(({ geometry, material }) => [geometry, material]),
      this.#renderer,
    ])
      resource.dispose();
    this.#renderer.forceContextLoss();
  }
}
