// Preconditioners that are written in the language: the presets, and the user's own.
import type { DiscreteProblem } from '../../discretise/discreteProblem.ts';
import type { Formulation } from '../../formulation/formulation.ts';
import { tex } from '../../physics/tex.ts';
import { ProblemError, quote } from '../../problem/errors.ts';
import { isSymmetricAsWritten } from '../language/algebra.ts';
import { planBlock } from '../language/blocks.ts';
import { checkProgram, type Program } from '../language/check.ts';
import { checkForm, planProgram } from '../language/forms.ts';
import { ExpressionFault } from '../language/syntax.ts';
import { typeset } from '../language/typeset.ts';
import { EXACT_PARTS } from './parts.ts';
import type { PlannedBlock, Preconditioner } from './preconditioner.ts';

/** A preset's own names must not be taken for the problem's parameters. */
export function programOf(source: string, formulation: Formulation): Program {
  return checkProgram(source, {
    ...formulation,
    problem: { ...formulation.problem, parameters: undefined },
  });
}

function joinedTex(program: Program): string {
  return typeset(program).join(tex`,\ \allowbreak `);
}

export function preset(
  expression: NonNullable<Preconditioner['expression']>,
): Pick<Preconditioner, 'expression' | 'formula' | 'plan'> {
  return {
    expression,
    formula: (formulation) =>
      joinedTex(programOf(expression(formulation, EXACT_PARTS), formulation)),
    plan(discrete, parts) {
      const { formulation } = discrete;
      try {
        return planProgram(programOf(expression(formulation, parts), formulation), discrete, false);
      } catch (error) {
        throw error instanceof ExpressionFault
          ? new ProblemError('solver.inner', `${error.message}.`)
          : error;
      }
    },
  };
}

/** One of a preset's blocks, for another arrangement. */
export function blockOfPreset(
  source: string,
  block: number,
  discrete: DiscreteProblem,
): PlannedBlock {
  return planBlock(programOf(source, discrete.formulation).blocks[block]!, discrete, false);
}

/** Throws an `ExpressionFault` if the text cannot be carried out. */
export function checkOwn(source: string, formulation: Formulation): Program {
  const program = checkProgram(source, formulation);
  checkForm(program, formulation);
  return program;
}

/** A fault in words, with its place. */
function describeFault({ span: [start, end], message }: ExpressionFault, source: string): string {
  const before = source.slice(0, start).split('\n');
  const line = source.trim().includes('\n') ? `line ${before.length}, ` : '';
  const part = source.slice(start, end).trim();
  return `at ${line}column ${before.at(-1)!.length + 1}${part && ` (${quote(part)})`}, ${message}.`;
}

/** `field` is where the problem has the text. A fault in it is thrown as a `ProblemError`, now or when it is set up. */
export function ownPreconditioner(
  name: string,
  source: string,
  field: string,
  formulation: Formulation,
): Preconditioner {
  const explaining = <T>(work: () => T): T => {
    try {
      return work();
    } catch (error) {
      throw error instanceof ExpressionFault
        ? new ProblemError(field, describeFault(error, source))
        : error;
    }
  };
  const program = explaining(() => checkOwn(source, formulation));
  return {
    id: name,
    label: name,
    summary: '',
    isOwn: true,
    symmetric:
      (program.form === 'diag' || program.form === 'eliminated') &&
      program.blocks.every((block) => isSymmetricAsWritten(block!)),
    keepsConstraint: program.form === 'constraint',
    expression: () => source,
    formula: () => joinedTex(program),
    plan(discrete) {
      const { bytes, build } = planProgram(program, discrete, true);
      return {
        bytes,
        build(system) {
          const forSets = explaining(() => build(system));
          return () => explaining(forSets);
        },
      };
    },
  };
}
