/** The value that all items share, with the placeholder that says so if they do not. */
export function common<T>(
  values: (T | undefined)[],
  otherwise: string,
): { value: T | undefined; placeholder: string } {
  const same = values.every((value) => value === values[0]);
  return same
    ? { value: values[0], placeholder: otherwise }
    : { value: undefined, placeholder: 'mixed' };
}
