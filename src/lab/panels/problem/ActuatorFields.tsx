import { Plus } from 'lucide-react';
import type { JSX } from 'react';
import { readNumberList } from '../../../formats/typedNumber.ts';
import { isPointSource, isVectorial, type ActuatorShape } from '../../../problem/problem.ts';
import { addActuator, removePin } from '../../edits/pins.ts';
import { useProblem } from '../../state/document.ts';
import { focusField, TextField } from '../../widgets/fields.tsx';
import { DataField } from '../../widgets/formulaFields.tsx';
import { changeKind, changePart } from './change.ts';
import { NewPinField, PlaceButton, PositionField } from './pinFields.tsx';
import { Term } from './Term.tsx';

export default function ActuatorFields(): JSX.Element {
  const { control, equation } = useProblem();
  const { shapes = [] } = control;
  const vector = isVectorial(equation);
  const setShape = (k: number, shape: ActuatorShape): void =>
    changePart('control', { shapes: shapes.with(k, shape) });
  const addShape = (): void => {
    changeKind((problem) => addActuator(problem, 1));
    focusField(`control.shapes[${shapes.length}]`);
  };
  return (
    <>
      {shapes.map((shape, index) => (
        <Term
          key={index}
          name={`actuator ${index + 1}`}
          onRemove={() => changeKind((problem) => removePin(problem, { owner: 'control', index }))}
        >
          {isPointSource(shape) ? (
            <>
              <PositionField
                pin={{ owner: 'control', index, at: shape.at }}
                label={`Source ${index + 1} at`}
                path={`control.shapes[${index}].at`}
              />
              {shape.direction && (
                <TextField
                  label="Direction"
                  value={shape.direction.join(', ')}
                  onChange={(text = '') =>
                    setShape(index, { ...shape, direction: readNumberList(text, '') })
                  }
                />
              )}
            </>
          ) : (
            <DataField
              vector={vector}
              label={`Shape ${index + 1}`}
              path={`control.shapes[${index}]`}
              value={shape}
              onChange={(typed = 0) => setShape(index, typed)}
            />
          )}
        </Term>
      ))}
      <NewPinField owner="control" label="New source" />
      <div className="additions">
        <PlaceButton owner="control" label="Place point sources" />
        <button
          className="quiet add"
          title="A formula or a region, which the control multiplies"
          onClick={addShape}
        >
          <Plus size={13} aria-hidden /> Add a shape
        </button>
      </div>
    </>
  );
}
