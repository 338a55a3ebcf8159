/** A frame that takes longer than this, in milliseconds, is followed by a rest. */
const SLOW_FRAME = 50;

/**
 * Draws on request, but never before the last frame is done. A browser would otherwise queue frames
 * on a slow or software GPU, and the window would answer seconds late. The canvas is marked
 * `data-drawn` after its first frame, and busy while a frame is owed.
 */
export class FramePacer {
  readonly #gl: WebGL2RenderingContext;
  readonly #draw: () => void;
  #request = 0;
  #isDue = false;
  #underWay: { fence: WebGLSync | null; since: number } | undefined;
  #restUntil = 0;

  constructor(gl: WebGL2RenderingContext, draw: () => void) {
    this.#gl = gl;
    this.#draw = draw;
  }

  request(): void {
    this.#isDue = true;
    this.#request ||= requestAnimationFrame(this.#tick);
  }

  stop(): void {
    cancelAnimationFrame(this.#request);
  }

  readonly #tick = (now: number) => {
    const gl = this.#gl;
    const canvas = gl.canvas as HTMLCanvasElement;
    const last = this.#underWay;
    if (last && (!last.fence || gl.getSyncParameter(last.fence, gl.SYNC_STATUS) !== gl.UNSIGNALED)) {
      gl.deleteSync(last.fence);
      this.#underWay = undefined;
      this.#restUntil = now - last.since > SLOW_FRAME ? now + Math.min(200, now - last.since) : 0;
      canvas.dataset.drawn = '';
    }
    if (this.#isDue && !this.#underWay && now >= this.#restUntil) {
      this.#isDue = false;
      this.#draw();
      this.#underWay = { fence: gl.fenceSync(gl.SYNC_GPU_COMMANDS_COMPLETE, 0), since: now };
      gl.flush();
    }
    this.#request = this.#isDue || this.#underWay ? requestAnimationFrame(this.#tick) : 0;
    canvas.ariaBusy = String(this.#request !== 0);
  };
}
