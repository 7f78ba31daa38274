// Cytoscape can only give an edge a straight gradient, and restyles thousands of them slowly. So the
// field is painted on a canvas of its own, under Cytoscape's and in step with its viewport.
import type { Selection } from '../../state/view.ts';
import { MARKS } from '../marks.ts';
import { piecesByColour, type Picture } from './picture.ts';

/** Pixel = offset + scale times place, with y upwards. */
export interface Viewport {
  scale: number;
  left: number;
  top: number;
}

const DENSEST_GRID_PIXELS = 7;

export class EdgeLayer {
  readonly canvas = document.createElement('canvas');
  private picture?: Picture;
  private byColour = new Map<string, number[]>();

  paint(picture: Picture, selection: Selection, grid: number | undefined, view: Viewport): void {
    const { canvas } = this;
    const context = canvas.getContext('2d')!;
    canvas.width = canvas.clientWidth * devicePixelRatio;
    canvas.height = canvas.clientHeight * devicePixelRatio;
    context.scale(devicePixelRatio, devicePixelRatio);
    context.lineCap = context.lineJoin = 'round';
    if (grid) this.paintGrid(context, picture, grid, view);

    const { x, y, first } = picture.curves;
    const stroke = (pieces: number[], colour: string, width: number): void => {
      context.beginPath();
      pieces.forEach((i, k) => {
        if (pieces[k - 1] !== i - 1)
          context.moveTo(view.left + view.scale * x[i], view.top - view.scale * y[i]);
        context.lineTo(view.left + view.scale * x[i + 1], view.top - view.scale * y[i + 1]);
      });
      [context.strokeStyle, context.lineWidth] = [colour, width];
      context.stroke();
    };
    const piecesOf = (e: number): number[] =>
      Array.from({ length: first[e + 1] - first[e] - 1 }, (_, j) => first[e] + j);
    stroke(selection.edges.flatMap(piecesOf), picture.palette.selected, picture.lineWidth + 7);
    for (const { kind, pieces } of picture.halos)
      stroke(pieces, MARKS[kind].colour, 2.2 * picture.lineWidth);
    for (const [colour, pieces] of this.sorted(picture)) stroke(pieces, colour, picture.lineWidth);
  }

  /** One stroke for each colour is what makes painting quick. */
  private sorted(picture: Picture): Map<string, number[]> {
    if (picture !== this.picture) this.byColour = piecesByColour(picture);
    this.picture = picture;
    return this.byColour;
  }

  private paintGrid(
    context: CanvasRenderingContext2D,
    { geometry, palette }: Picture,
    step: number,
    view: Viewport,
  ): void {
    const [across, down] = [step * view.scale * geometry.aspect, step * view.scale];
    if (across < DENSEST_GRID_PIXELS) return;
    const { clientWidth, clientHeight } = this.canvas;
    context.fillStyle = palette.grid;
    for (let x = view.left % across; x < clientWidth; x += across)
      context.fillRect(x - 0.5, 0, 1, clientHeight);
    for (let y = view.top % down; y < clientHeight; y += down)
      context.fillRect(0, y - 0.5, clientWidth, 1);
  }
}
