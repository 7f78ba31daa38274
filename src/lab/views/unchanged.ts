// Each frame comes from its worker as a copy. What equals its predecessor keeps that one's identity, so nothing is redrawn for it.

import { useState } from 'react';
import type { Sheet } from '../../domain/mesh/sheet.ts';

type Values = Float64Array | Float32Array | Int32Array;

export function sameValues(a: Values | undefined, b: Values | undefined): boolean {
  if (a === b) return true;
  if (!a || a.length !== b?.length) return false;
  for (let k = 0; k < a.length; k++) if (a[k] !== b[k]) return false;
  return true;
}

export function sameSheet(a: Sheet | undefined, b: Sheet | undefined): boolean {
  return (
    a?.thinned === b?.thinned &&
    (['points', 'triangles', 'tetrahedra'] as const).every((key) => sameValues(a?.[key], b?.[key]))
  );
}

export function useUnchanged<T>(value: T, same: (a: T, b: T) => boolean): T {
  const [held, hold] = useState({ given: value, kept: value });
  if (value === held.given) return held.kept;
  const kept = same(value, held.kept) ? held.kept : value;
  hold({ given: value, kept });
  return kept;
}
