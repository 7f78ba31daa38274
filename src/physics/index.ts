import { diffusion } from './diffusion.ts';
import { elasticity } from './elasticity.ts';
import type { Physics } from './physics.ts';
import { stokes } from './stokes.ts';

export const PHYSICS: Record<Physics['id'], Physics> = { scalar: diffusion, elasticity, stokes };
