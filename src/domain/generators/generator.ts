import type { Graph } from '../graph.ts';

export interface Parameter {
  label: string;
  default: number;
  min: number;
  max: number;
  /** Whole numbers only, unless set. */
  fractional?: boolean;
}

export interface Generator<Key extends string = string> {
  label: string;
  parameters: Record<Key, Parameter>;
  /** About how many edges there will be, so that too large a graph is refused before it is built. */
  edgeEstimate(values: Record<Key, number>): number;
  build(values: Record<Key, number>): Graph;
}

export const SEED: Parameter = { label: 'Seed', default: 1, min: 0, max: 2 ** 32 - 1 };

/** Collects a graph whose ids count from 1. */
export class GraphBuilder {
  private readonly x: number[] = [];
  private readonly y: number[] = [];
  private readonly from: number[] = [];
  private readonly to: number[] = [];
  private readonly length: number[] = [];

  vertex(x = NaN, y = NaN): number {
    this.y.push(y);
    return this.x.push(x) - 1;
  }

  edge(from: number, to: number, length = 1): void {
    this.from.push(from);
    this.to.push(to);
    this.length.push(length);
  }

  distance(a: number, b: number): number {
    return Math.hypot(this.x[a] - this.x[b], this.y[a] - this.y[b]);
  }

  finish(): Graph {
    return {
      ids: this.x.map((_, v) => String(v + 1)),
      x: Float64Array.from(this.x),
      y: Float64Array.from(this.y),
      from: Int32Array.from(this.from),
      to: Int32Array.from(this.to),
      length: Float64Array.from(this.length),
    };
  }
}
