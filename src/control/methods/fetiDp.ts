import type { Method } from './method.ts';

export const fetiDp: Method = {
  id: 'feti-dp',
  label: 'FETI-DP',
  summary: 'Factors subdomains in parallel, and iterates on the jumps between them.',
  norm: '‖M⁻¹r‖₂ on the interface',
  preconditioners: 'interface',
  leastBytesPerNode: 0,
  obstacle: () => 'is not available yet',
  plan() {
    throw new Error('FETI-DP is not available yet.');
  },
};
