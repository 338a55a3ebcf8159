import { type ReactNode, useCallback, useEffect, useEffectEvent, useState } from 'react';
import { runClock, usePlayback } from '../state/playback.ts';
import { useSize } from '../state/use-size.ts';
import { cameraKeys } from './camera-keys.ts';
import { type PassageContents, PassageScene } from './PassageScene.ts';

interface Props {
  readonly label: string;
  /** Memoize it: every new value is sent to the GPU. */
  readonly contents: PassageContents;
  /** A new value frames the passages again. */
  readonly framing: unknown;
  readonly children?: ReactNode;
}

/** The flow through a cascade. Drag or use the arrow keys to move it; scroll, + and − zoom. */
export function PassageViewport({ label, contents, framing, children }: Props) {
  const [area, { width, height }] = useSize();
  const [scene, setScene] = useState<PassageScene | null>();
  const attach = useCallback((canvas: HTMLCanvasElement) => {
    try {
      const made = new PassageScene(canvas);
      setScene(made);
      return () => made.dispose();
    } catch {
      return setScene(null);
    }
  }, []);
  useEffect(() => {
    if (!scene) return undefined;
    scene.show(contents);
    const animate = ({ phase, scale }: { phase: number; scale: number }) => scene.animate(phase, scale);
    animate(usePlayback.getState());
    const stops = contents.flow.isSteady ? [] : [usePlayback.subscribe(animate), runClock()];
    return () => stops.forEach((stop) => stop());
  }, [scene, contents]);
  const frame = useEffectEvent(() => scene?.frame(contents.flow));
  useEffect(() => frame(), [scene, framing, contents.flow.pitch]);
  useEffect(() => {
    if (width > 0 && height > 0) scene?.resize(width, height);
  }, [scene, width, height]);
  return (
    <div className="viewport passages" ref={area}>
      <canvas
        ref={attach}
        role="application"
        aria-label={label}
        tabIndex={0}
        onKeyDown={cameraKeys((...by) => scene?.nudge(...by))}
      />
      {scene === null && (
        <p className="empty">
          The contours need WebGL 2, which this browser or graphics driver does not offer.
        </p>
      )}
      {children}
    </div>
  );
}
