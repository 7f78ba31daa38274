// Addresses are unsigned throughout, so arrays above 2 GiB work. The compiler inlines all of these.

export function at(base: usize, index: i32): usize {
  return base + ((<usize>index) << 3);
}

export function get(base: usize, index: i32): f64 {
  return load<f64>(at(base, index));
}

export function set(base: usize, index: i32, value: f64): void {
  store<f64>(at(base, index), value);
}

export function add(base: usize, index: i32, value: f64): void {
  set(base, index, get(base, index) + value);
}

/** Two neighbouring entries as one SIMD value. */
export function get2(base: usize, index: i32): v128 {
  return v128.load(at(base, index));
}

export function set2(base: usize, index: i32, value: v128): void {
  v128.store(at(base, index), value);
}

export function atInt(base: usize, index: i32): usize {
  return base + ((<usize>index) << 2);
}

export function getInt(base: usize, index: i32): i32 {
  return load<i32>(base + ((<usize>index) << 2));
}

export function setInt(base: usize, index: i32, value: i32): void {
  store<i32>(base + ((<usize>index) << 2), value);
}

/** sum + a b */
export function plusProduct(sum: v128, a: v128, b: v128): v128 {
  return f64x2.add(sum, f64x2.mul(a, b));
}

export function laneSum(value: v128): f64 {
  return f64x2.extract_lane(value, 0) + f64x2.extract_lane(value, 1);
}

/** Bulk fills and copies leave compiled code, which costs more than a loop over so many entries does. */
const SHORT = 64;

export function clear(base: usize, count: i32): void {
  if (count > SHORT) memory.fill(base, 0, (<usize>count) << 3);
  else {
    let i = 0;
    for (; i + 2 <= count; i += 2) set2(base, i, f64x2.splat(0));
    if (i < count) set(base, i, 0);
  }
}

export function copy(target: usize, source: usize, count: i32): void {
  if (count > SHORT) memory.copy(target, source, (<usize>count) << 3);
  else {
    let i = 0;
    for (; i + 2 <= count; i += 2) set2(target, i, get2(source, i));
    if (i < count) set(target, i, get(source, i));
  }
}
