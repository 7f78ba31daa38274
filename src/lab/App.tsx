import type { JSX } from 'react';
import { Dock } from './panels/dock/Dock.tsx';
import { Header } from './panels/Header.tsx';
import { Notices } from './panels/Notices.tsx';
import { ProblemPanel } from './panels/problem/ProblemPanel.tsx';
import { Stage } from './panels/Stage.tsx';

export function App(): JSX.Element {
  return (
    <div className="app">
      <Header />
      <ProblemPanel />
      <main>
        <Stage />
        <Dock />
        <Notices />
      </main>
    </div>
  );
}
