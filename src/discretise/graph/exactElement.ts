// The equation −a y″ + b y′ + c y = f on one interval, with constant coefficients and a linear source. Its solution is
//   y = y₀ ψ₀ + y₁ ψ₁ + f₀ w₀ + f₁ w₁,
// where ψ solves the equation without a source, and w is zero at both ends. Closed forms for these cancel badly
// wherever a coefficient is small. So a short interval takes power series, and a long one is put together from its
// two halves, which adds and multiplies only positive numbers.
import { gauss } from '../mesh/element.ts';

/** The series reach rounding within so many terms, and the rule integrates their products to rounding. */
const TERMS = 22;
const RULE = gauss(7);
const MOST_KEPT = 64;

export interface ExactElement {
  width: number;
  /** Minus the entries of K in the first node's row, and in the second's, between the two. */
  forward: number;
  backward: number;
  /** The loads on the two nodes, from f₀ and f₁: row after row. */
  loads: number[];
  /** The inner products of ψ₀, ψ₁, w₀ and w₁, row after row. */
  gram: number[];
}

/** Coefficients of the four functions' series, one after another. */
const series = new Float64Array(4 * TERMS);
const atPoint = new Float64Array(4);

function sumOf(which: number, count: number): number {
  let sum = 0;
  for (let k = count - 1; k >= 0; k--) sum += series[which * TERMS + k];
  return sum;
}

function slopeAtEnd(which: number, count: number): number {
  let sum = 0;
  for (let k = count - 1; k > 0; k--) sum += k * series[which * TERMS + k];
  return sum;
}

/** Solves −y″ + B y′ + C y = F from four starts at 0: a value, a slope, and the sources 1 − x and x. Returns the terms needed. */
function expand(B: number, C: number): number {
  series.fill(0);
  series[0] = series[TERMS + 1] = 1;
  series[2 * TERMS + 2] = -1 / 2;
  series[2 * TERMS + 3] = 1 / 6;
  series[3 * TERMS + 3] = -1 / 6;
  const rate = Math.abs(B) + Math.sqrt(Math.abs(C));
  let count = 4;
  for (let term = 1; count < TERMS && term > Number.EPSILON / 8; count++) term *= rate / count;
  for (let k = 2; k < count; k++) {
    const ofSlope = B / k;
    const ofValue = C / (k * (k - 1));
    for (let at = k; at < series.length; at += TERMS)
      series[at] += ofSlope * series[at - 1] + ofValue * series[at - 2];
  }
  return count;
}

function shortElement(a: number, b: number, c: number, width: number): ExactElement {
  const scale = (width * width) / a;
  const count = expand((b * width) / a, c * scale);
  const reach = sumOf(1, count);
  for (let k = 0; k < count; k++) series[TERMS + k] /= reach;
  const ends = [sumOf(0, count), 0, sumOf(2, count), sumOf(3, count)];
  for (let which = 0; which < 4; which++)
    for (let k = 0; k < count; k++) series[which * TERMS + k] -= ends[which] * series[TERMS + k];

  const gram = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  for (const { point, weight } of RULE) {
    // Horner's rule for all four at once, so that they do not wait for one another.
    const x = point[0];
    let first = 0;
    let second = 0;
    let third = 0;
    let fourth = 0;
    for (let k = count - 1; k >= 0; k--) {
      first = first * x + series[k];
      second = second * x + series[TERMS + k];
      third = third * x + series[2 * TERMS + k];
      fourth = fourth * x + series[3 * TERMS + k];
    }
    atPoint[0] = first;
    atPoint[1] = second;
    atPoint[2] = scale * third;
    atPoint[3] = scale * fourth;
    for (let k = 0; k < 16; k++) gram[k] += weight * width * atPoint[k >> 2] * atPoint[k & 3];
  }
  const forward = a / (width * reach);
  return {
    width,
    forward,
    backward: forward * Math.exp((b * width) / a),
    loads: [
      width * series[2 * TERMS + 1],
      width * series[3 * TERMS + 1],
      -width * slopeAtEnd(2, count),
      -width * slopeAtEnd(3, count),
    ],
    gram,
  };
}

/** out += T' G T */
function addCongruent(G: number[], T: number[], out: number[]): void {
  for (let j = 0; j < 4; j++) {
    for (let i = 0; i < 4; i++)
      atPoint[i] =
        G[4 * i] * T[j] +
        G[4 * i + 1] * T[4 + j] +
        G[4 * i + 2] * T[8 + j] +
        G[4 * i + 3] * T[12 + j];
    for (let i = 0; i < 4; i++)
      out[4 * i + j] +=
        T[i] * atPoint[0] + T[4 + i] * atPoint[1] + T[8 + i] * atPoint[2] + T[12 + i] * atPoint[3];
  }
}

/** Two equal intervals, with the node between them eliminated. */
function doubled(
  { width, forward, backward, loads: L, gram: half }: ExactElement,
  c: number,
): ExactElement {
  const pivot = forward + backward + c * (L[0] + L[1] + L[2] + L[3]);
  // The value in the middle, from y₀, y₁, f₀ and f₁.
  const m0 = backward / pivot;
  const m1 = forward / pivot;
  const m2 = (L[2] + (L[0] + L[3]) / 2) / pivot;
  const m3 = (L[1] + (L[0] + L[3]) / 2) / pivot;
  const gram = [0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0, 0];
  addCongruent(half, [1, 0, 0, 0, m0, m1, m2, m3, 0, 0, 1, 0, 0, 0, 0.5, 0.5], gram);
  addCongruent(half, [m0, m1, m2, m3, 0, 1, 0, 0, 0, 0, 0.5, 0.5, 0, 0, 0, 1], gram);
  return {
    width: 2 * width,
    forward: forward * m1,
    backward: backward * m0,
    loads: [
      L[0] + L[1] / 2 + forward * m2,
      L[1] / 2 + forward * m3,
      L[2] / 2 + backward * m2,
      L[2] / 2 + L[3] + backward * m3,
    ],
    gram,
  };
}

/** The elements of one set of coefficients. The latest few are kept, since an edge's widths differ by factors of two. */
export class ExactElements {
  private readonly kept: ExactElement[] = [];
  private readonly longestShort: number;

  constructor(
    readonly a: number,
    readonly b: number,
    readonly c: number,
  ) {
    this.longestShort = 1 / (Math.abs(b) / a + Math.sqrt(Math.abs(c) / a));
  }

  /** Widths that differ by at most `slack` count as equal. */
  of(width: number, slack: number): ExactElement {
    const known = this.find(width, slack);
    if (known) return known;
    const half =
      width > this.longestShort ? this.of(width / 2, slack / 2) : this.find(width / 2, slack / 2);
    const element = half ? doubled(half, this.c) : shortElement(this.a, this.b, this.c, width);
    if (this.kept.length >= MOST_KEPT) this.kept.length = 0;
    this.kept.push(element);
    return element;
  }

  private find(width: number, slack: number): ExactElement | undefined {
    const { kept } = this;
    for (let k = kept.length - 1; k >= 0; k--)
      if (Math.abs(kept[k].width - width) <= slack) return kept[k];
    return undefined;
  }
}
