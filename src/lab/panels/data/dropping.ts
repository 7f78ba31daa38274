import type { DOMAttributes, DragEvent } from 'react';

function mark({ currentTarget }: DragEvent<HTMLElement>, isOver: boolean): void {
  currentTarget.toggleAttribute('data-dropping', isOver);
}

/** Makes an element take a dropped file, which anywhere else would be opened as a problem or a graph. */
export function takingDrops(take: (file: File) => void): DOMAttributes<HTMLElement> {
  return {
    onDragOver: (event) => mark(event, true),
    onDragLeave: (event) => mark(event, false),
    onDrop(event) {
      mark(event, false);
      const [file] = event.dataTransfer.files;
      if (!file) return;
      event.preventDefault();
      event.stopPropagation();
      take(file);
    },
  };
}
