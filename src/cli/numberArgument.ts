import { InvalidArgumentError } from 'commander';

export function numberArgument(text: string): number {
  if (!text.trim() || !Number.isFinite(Number(text)))
    throw new InvalidArgumentError('It is not a number.');
  return Number(text);
}
