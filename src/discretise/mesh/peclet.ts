import { isQuadratic, SHAPES, type Mesh } from '../../domain/mesh/mesh.ts';
import type { Peclet } from '../checks.ts';
import { valueAtNode, type SampledTerm } from './coefficients.ts';
import { placeOf } from './data.ts';

/** The largest |b| h / (2 a), with a the diffusion along the flow and h the node spacing along it. */
export function pecletNumber(mesh: Mesh, terms: SampledTerm[]): Peclet {
  const { points, space } = mesh;
  let largest = 0;
  let point = 0;
  for (const flow of terms.filter(({ form }) => form === 'transport')) {
    const { shape, size, nodes } = flow.cells;
    const { edges } = SHAPES[shape];
    const degree = isQuadratic(flow.cells) ? 2 : 1;
    const diffusion = terms.find(
      ({ form, cells }) => cells === flow.cells && (form === 'gradient' || form === 'tensor'),
    )!;
    const entry = (i: number, j: number, k: number): number =>
      diffusion.form === 'tensor'
        ? valueAtNode(diffusion, space * i + j, k)
        : Number(i === j) * valueAtNode(diffusion, 0, k);
    for (let first = 0; first < nodes.length; first += size) {
      for (const ends of edges) {
        const from = first + ends[0];
        const to = first + ends[1];
        let reach = 0;
        let squaredSpeed = 0;
        let along = 0;
        for (let i = 0; i < space; i++) {
          const b = valueAtNode(flow, i, from);
          reach += b * (points[3 * nodes[to] + i] - points[3 * nodes[from] + i]);
          squaredSpeed += b * b;
          for (let j = 0; j < space; j++)
            along += b * entry(i, j, from) * valueAtNode(flow, j, from);
        }
        const own = (Math.abs(reach) * squaredSpeed) / (2 * degree * along);
        if (own > largest) [largest, point] = [own, nodes[from]];
      }
    }
  }
  return { largest, place: () => `near ${placeOf(mesh, point)}` };
}
