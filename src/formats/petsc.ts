// PETSc's binary format: big-endian throughout, with real doubles. Each object starts with its class id.
import { transpose, type SparseRows } from '../linalg/sparse/sparseRows.ts';
import { ProblemError } from '../problem/errors.ts';
import { viewOf } from './archive.ts';

const [VECTOR_ID, MATRIX_ID] = [1211214, 1211216];

function integers(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(4 * values.length));
  for (let i = 0; i < values.length; i++) view.setInt32(4 * i, values[i]);
  return new Uint8Array(view.buffer);
}

function reals(values: ArrayLike<number>): Uint8Array {
  const view = new DataView(new ArrayBuffer(8 * values.length));
  for (let i = 0; i < values.length; i++) view.setFloat64(8 * i, values[i]);
  return new Uint8Array(view.buffer);
}

export function writePetscVector(values: ArrayLike<number>): Uint8Array[] {
  return [integers([VECTOR_ID, values.length]), reals(values)];
}

export function writePetscMatrix(matrix: SparseRows): Uint8Array[] {
  // PETSc takes each row's columns to be in order, as they are after a transposition.
  const { rows, columns, start, index, values } = transpose(transpose(matrix));
  const rowLengths = start.subarray(1).map((end, row) => end - start[row]);
  const header = [MATRIX_ID, rows, columns, values.length];
  return [integers(header), integers(rowLengths), integers(index), reals(values)];
}

export function readPetscVector(bytes: Uint8Array): Float64Array {
  const view = viewOf(bytes);
  const refusal = (reason: string): ProblemError => new ProblemError('', `${reason}.`);
  const integerAt = (offset: number): number =>
    offset + 4 <= bytes.length ? view.getInt32(offset) : NaN;
  if (integerAt(0) === MATRIX_ID) throw refusal('the file holds a PETSc matrix, not a vector');
  if (integerAt(0) !== VECTOR_ID || !(integerAt(4) >= 0))
    throw refusal('the file is not a vector in PETSc’s binary format');

  // A PETSc with 64-bit indices writes the length in eight bytes.
  const header = integerAt(4) === 0 && bytes.length > 8 ? 12 : 8;
  const length = integerAt(header - 4);
  const expected = header + 8 * length;
  if (!(bytes.length >= header)) throw refusal(`the file is cut off after byte ${bytes.length}`);
  if (bytes.length !== expected) {
    const cause = bytes.length < expected ? 'is cut off' : 'holds more than one real vector';
    const sizes = `${length} real doubles take ${expected} bytes, and it has ${bytes.length}`;
    throw refusal(`the file ${cause}: ${sizes}`);
  }
  const values = Float64Array.from({ length }, (_, i) => view.getFloat64(header + 8 * i));
  const bad = values.findIndex((value) => !Number.isFinite(value));
  if (bad >= 0) throw refusal(`entry ${bad} of the vector is ${values[bad]}`);
  return values;
}
