import { type MouseEvent, type ReactNode, useEffect, useEffectEvent, useRef, useState } from 'react';
import { runClock, usePlayback } from '../state/playback.ts';
import { useSize } from '../state/use-size.ts';
import { cameraKeys } from './camera-keys.ts';
import type { Viewpoint } from './CameraRig.ts';
import { type Marker, type SceneContents, WheelScene } from './WheelScene.ts';

const AXIS_NAMES = ['x', 'θ', 'r'];
const NO_MARKERS: readonly Marker[] = [];

interface Props {
  readonly label: string;
  /** Memoize it: every new value is sent to the GPU. */
  readonly contents: SceneContents;
  readonly markers?: readonly Marker[];
  /** A new object frames the model again, even from the same side. */
  readonly view: { readonly from: Viewpoint };
  /** Scenes in one set move their cameras together. */
  readonly linked?: Set<WheelScene>;
  readonly onPickNode?: (node: number) => void;
  readonly children?: ReactNode;
}

function Triad({ axes }: { axes: readonly (readonly [number, number])[] }) {
  return (
    <svg
      className="triad"
      viewBox="-36 -36 72 72"
      role="img"
      aria-label="Axes: x with the flow, θ with the rotation, r outward"
    >
      {axes.map(([x, y], i) => (
        <g key={AXIS_NAMES[i]}>
          <path d={`M0 0L${22 * x} ${-22 * y}`} />
          {Math.hypot(x, y) > 0.25 && (
            <text x={22 * x + (8 * x) / Math.hypot(x, y)} y={4 - 22 * y - (8 * y) / Math.hypot(x, y)}>
              {AXIS_NAMES[i]}
            </text>
          )}
        </g>
      ))}
    </svg>
  );
}

/** The wheel in three dimensions. Drag or use the arrow keys to turn it; scroll, + and − zoom. */
export function Viewport({
  label,
  contents,
  markers = NO_MARKERS,
  view,
  linked,
  onPickNode,
  children,
}: Props) {
  const [area, { width, height }] = useSize();
  const canvas = useRef<HTMLCanvasElement>(null);
  const pressedAt = useRef([0, 0]);
  const [scene, setScene] = useState<WheelScene | null>();
  const [axes, setAxes] = useState<readonly (readonly [number, number])[]>([]);

  const create = useEffectEvent((element: HTMLCanvasElement) => {
    const made: WheelScene = new WheelScene(element, contents, () => {
      const toCamera = made.rig.camera.quaternion.clone().invert();
      setAxes(
        made.rig.directions
          .map((direction) => direction.clone().applyQuaternion(toCamera))
          .map(({ x, y }) => [x, y]),
      );
      for (const other of linked ?? []) {
        other.rig.follow(made.rig);
        other.redraw();
      }
    });
    return made;
  });
  useEffect(() => {
    try {
      const made = create(canvas.current as HTMLCanvasElement);
      linked?.add(made);
      setScene(made);
      return () => {
        linked?.delete(made);
        made.dispose();
      };
    } catch {
      setScene(null);
      return undefined;
    }
  }, [linked]);

  useEffect(() => {
    if (!scene) return undefined;
    scene.show(contents);
    const animate = ({ phase, scale }: { phase: number; scale: number }) => scene.animate(phase, scale);
    animate(usePlayback.getState());
    if (!contents.motion) return undefined;
    const stops = [usePlayback.subscribe(animate), runClock()];
    return () => stops.forEach((stop) => stop());
  }, [scene, contents]);
  useEffect(() => scene?.mark(markers), [scene, markers, contents]);
  useEffect(() => scene?.look(view.from), [scene, view, contents.sectors, contents.surface]);
  useEffect(() => {
    if (width > 0 && height > 0) scene?.resize(width, height);
  }, [scene, width, height]);

  const click = ({ clientX, clientY, nativeEvent: { offsetX, offsetY } }: MouseEvent) => {
    if (!onPickNode || Math.hypot(clientX - pressedAt.current[0], clientY - pressedAt.current[1]) > 4) return;
    const node = scene?.nodeAt((2 * offsetX) / width - 1, 1 - (2 * offsetY) / height);
    if (node !== undefined) onPickNode(node);
  };
  return (
    <div className={`viewport${onPickNode ? ' picking' : ''}`} ref={area}>
      <canvas
        ref={canvas}
        role="application"
        aria-label={label}
        tabIndex={0}
        onKeyDown={cameraKeys((...by) => scene?.rig.nudge(...by))}
        onPointerDown={({ clientX, clientY }) => (pressedAt.current = [clientX, clientY])}
        onClick={click}
      />
      {scene === null ? (
        <p className="empty">
          The 3D view needs WebGL 2, which this browser or graphics driver does not offer.
        </p>
      ) : (
        <Triad axes={axes} />
      )}
      {children}
    </div>
  );
}
