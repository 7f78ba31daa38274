import { X } from 'lucide-react';
import type { JSX } from 'react';
import { connectSelection, isEditable, removeSelection, split } from '../../state/editor.ts';
import { useScene } from '../../state/scene.ts';
import { NOTHING, select, useView } from '../../state/view.ts';
import { IconButton } from '../../widgets/IconButton.tsx';
import { EdgeInspector } from './EdgeInspector.tsx';
import { VertexInspector } from './VertexInspector.tsx';

export default function Inspector(): JSX.Element | null {
  const { scene } = useScene();
  const { selection, tool } = useView();
  const { vertices, edges } = selection;
  // While drawing, the selection is only the pen.
  if (!scene || vertices.length + edges.length === 0 || tool === 'draw') return null;
  const hasPath = edges.length > 0 || vertices.length === 2;
  return (
    <section
      className="inspector"
      aria-label="Inspector"
      key={`${vertices[0]} ${vertices.length} ${edges[0]} ${edges.length}`}
    >
      <IconButton icon={X} label="Clear the selection" onClick={() => select(NOTHING)} />
      {vertices.length > 0 && <VertexInspector scene={scene} vertices={vertices} />}
      {edges.length > 0 && <EdgeInspector scene={scene} edges={edges} />}
      <div className="actions">
        {hasPath && <button onClick={() => useView.setState({ tab: 'profile' })}>Profile</button>}
        {isEditable(scene) && (
          <>
            {vertices.length > 0 && edges.length === 0 && (
              <button onClick={connectSelection}>
                {vertices.length > 1 ? 'Connect' : 'Add loop'}
              </button>
            )}
            {edges.length === 1 && <button onClick={() => split(edges[0])}>Split</button>}
            <button onClick={() => removeSelection()}>Delete</button>
          </>
        )}
      </div>
    </section>
  );
}
