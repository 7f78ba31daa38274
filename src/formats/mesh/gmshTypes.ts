import type { CellKind } from './draft.ts';

/** Each element type's number of nodes. */
const NODE_COUNTS: Partial<Record<CellKind, Record<number, number>>> = {
  point: { 15: 1 },
  line: { 1: 2, 8: 3, 26: 4, 27: 5, 28: 6, 62: 7, 63: 8, 64: 9, 65: 10, 66: 11 },
  triangle: {
    2: 3,
    9: 6,
    20: 9,
    21: 10,
    22: 12,
    23: 15,
    24: 15,
    25: 21,
    42: 28,
    43: 36,
    44: 45,
    45: 55,
    46: 66,
  },
  quad: {
    3: 4,
    10: 9,
    16: 8,
    36: 16,
    37: 25,
    38: 36,
    39: 12,
    40: 16,
    41: 20,
    47: 49,
    48: 64,
    49: 81,
  },
  tetrahedron: { 4: 4, 11: 10, 29: 20, 30: 35, 31: 56, 71: 84, 72: 120, 73: 165 },
  hexahedron: { 5: 8, 12: 27, 17: 20, 92: 64, 93: 125, 94: 216 },
  prism: { 6: 6, 13: 18, 18: 15, 90: 40, 91: 75 },
  pyramid: { 7: 5, 14: 14, 19: 13, 118: 30, 119: 55 },
};
export const GMSH_TYPES = new Map(
  Object.entries(NODE_COUNTS).flatMap(([kind, counts]) =>
    Object.entries(counts).map(([type, size]) => [Number(type), { kind: kind as CellKind, size }]),
  ),
);
