import cytoscape from 'cytoscape';
import type { Place } from '../../edits/drawing.ts';
import type { Selection } from '../../state/view.ts';
import { EdgeLayer, type Viewport } from './edgeLayer.ts';
import { MARKS, SHAPES } from '../marks.ts';
import { MOST_LABELLED, type Picture } from './picture.ts';
import type { Projection, Renderer } from './renderer.ts';

/** With more vertices than this, dots would hide the field; only marked and selected ones show. */
const MOST_DOTTED = 600;
const MARGIN = 0.08;
/** Cytoscape's units for the picture's width when it is fitted. */
const MODEL_SIZE = 1000;

/** The graph from above, in Cytoscape. */
export class PlanRenderer implements Renderer {
  private readonly cy: cytoscape.Core;
  private readonly layer = new EdgeLayer();
  private readonly host = document.createElement('div');
  private drawn?: { picture: Picture; selection: Selection; grid?: number };
  /** Cytoscape's units for one of the picture's. */
  private scale = 1;
  /** Each node's data as last set, to touch only those that change. */
  private readonly states = new Map<string, string>();
  private frame = 0;
  private styledFor = '';

  constructor(private readonly container: HTMLElement) {
    container.append(this.layer.canvas, this.host);
    this.cy = cytoscape({
      container: this.host,
      autoungrabify: true,
      autounselectify: true,
      boxSelectionEnabled: false,
      minZoom: 1e-2,
      maxZoom: 1e3,
    });
    this.cy.on('viewport', () => this.repaint());
  }

  draw(picture: Picture, selection: Selection, grid?: number): void {
    this.drawn = { picture, selection, grid };
    const { cy, states } = this;
    const { geometry, scene, palette } = picture;
    const markers = new Map(picture.markers.map((marker) => [marker.vertex, marker]));
    const selected = new Set(selection.vertices);
    const count = geometry.x.length;
    const wanted = new Set<string>();
    cy.batch(() => {
      for (let v = 0; v < count; v++) {
        const marker = markers.get(v);
        if (count > MOST_DOTTED && !marker && !selected.has(v)) continue;
        const node = {
          group: 'nodes' as const,
          data: {
            id: `v${v}`,
            label: count <= MOST_LABELLED ? scene.graph.ids[v] : '',
            colour: marker?.colour ?? palette.paper,
          },
          position: { x: this.scale * geometry.x[v], y: -this.scale * geometry.y[v] },
          classes: [marker?.kind, selected.has(v) && 'picked'].filter(Boolean).join(' '),
        };
        const [{ id }, state] = [node.data, JSON.stringify(node)];
        wanted.add(id);
        if (!states.has(id)) cy.add(node);
        else if (states.get(id) !== state)
          cy.getElementById(id).data(node.data).position(node.position).classes(node.classes);
        states.set(id, state);
      }
      for (const id of states.keys())
        if (!wanted.has(id) && states.delete(id)) cy.getElementById(id).remove();
    });
    this.repaint();
  }

  projection(): Projection {
    const { scale, left, top } = this.viewport();
    return (x, y) => [left + scale * x, top - scale * y, 0];
  }

  placeAt(pixelLeft: number, pixelTop: number): Place {
    const { scale, left, top } = this.viewport();
    return {
      x: (pixelLeft - left) / scale / (this.drawn?.picture.geometry.aspect ?? 1),
      y: (top - pixelTop) / scale,
    };
  }

  setNavigating(on: boolean): void {
    this.cy.userPanningEnabled(on);
  }

  steer(right: number, up: number, zoom: number): void {
    const { cy } = this;
    cy.panBy({ x: -40 * right, y: 40 * up });
    cy.zoom({
      level: cy.zoom() * zoom,
      renderedPosition: { x: cy.width() / 2, y: cy.height() / 2 },
    });
  }

  fit(): void {
    if (!this.drawn) return;
    const { picture, selection, grid } = this.drawn;
    const { left, right, bottom, top } = picture.geometry.box;
    const { clientWidth: width, clientHeight: height } = this.container;
    const pixels = Math.max(
      Math.min(
        (width - 2 * MARGIN * height) / (right - left),
        (height - 2 * MARGIN * height) / (top - bottom),
      ),
      1e-300,
    );
    this.scale = MODEL_SIZE / Math.max(right - left, top - bottom);
    const pan = {
      x: (width - pixels * (left + right)) / 2,
      y: (height + pixels * (bottom + top)) / 2,
    };
    this.cy.viewport({ zoom: pixels / this.scale, pan });
    this.draw(picture, selection, grid);
  }

  resize(): void {
    this.cy.resize();
    this.repaint();
  }

  destroy(): void {
    cancelAnimationFrame(this.frame);
    this.cy.destroy();
    this.container.replaceChildren();
  }

  private viewport(): Viewport {
    const { x, y } = this.cy.pan();
    return { scale: this.scale * this.cy.zoom(), left: x, top: y };
  }

  private repaint(): void {
    cancelAnimationFrame(this.frame);
    this.frame = requestAnimationFrame(() => {
      if (!this.drawn) return;
      const { picture, selection, grid } = this.drawn;
      this.restyle(picture);
      this.layer.paint(picture, selection, grid, this.viewport());
    });
  }

  /** Sizes are divided by the zoom, so that marks keep their size on the screen. */
  private restyle({ palette, markerSize, lineWidth }: Picture): void {
    const pixel = 1 / this.cy.zoom();
    const key = [pixel, palette.ink, markerSize, lineWidth].join();
    if (key === this.styledFor) return;
    this.styledFor = key;
    const sized = (size: number): cytoscape.Css.Node => ({
      width: size * pixel,
      height: size * pixel,
    });
    const plain: cytoscape.Css.Node = {
      ...sized(1.6 * lineWidth),
      label: 'data(label)',
      color: palette.ink,
      'font-size': 11 * pixel,
      'text-margin-y': -3 * pixel,
      'text-outline-color': palette.paper,
      'text-outline-width': 2 * pixel,
      'background-color': 'data(colour)',
      'border-color': palette.ink,
      'border-width': 0.3 * lineWidth * pixel,
      events: 'no',
    };
    const marks = Object.entries(MARKS).map(([kind, { shape }]) => ({
      selector: `.${kind}`,
      style: {
        ...sized(markerSize),
        shape: 'polygon' as const,
        'shape-polygon-points': SHAPES[shape].map((c) => c.toFixed(4)).join(' '),
        'border-width': pixel,
        'z-index': 1,
      },
    }));
    const picked = {
      'underlay-color': palette.selected,
      'underlay-opacity': 0.75,
      'underlay-padding': 6 * pixel,
      'underlay-shape': 'ellipse' as const,
    };
    this.cy.style([
      { selector: 'core', style: { 'active-bg-opacity': 0 } as cytoscape.Css.Core },
      { selector: 'node', style: plain },
      ...marks,
      { selector: '.picked', style: picked },
    ]);
  }
}
