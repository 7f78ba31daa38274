// How the problem is looked at. None of this is part of the problem, or of its history.
import { create } from 'zustand';
import type { Column } from '../edits/columns.ts';
import { setting } from './settings.ts';

export type Tool = 'control' | 'select' | 'box' | 'draw' | 'erase';
export type Arrangement = 'plan' | 'height' | 'both';
export type FieldName =
  | 'state'
  | 'target'
  | 'misfit'
  | 'adjoint'
  | 'control'
  | 'multiplier'
  | 'stateMultiplier'
  | 'stress'
  | 'pressure'
  | 'uncontrolled'
  | 'error'
  | 'jumps';
export type Tab =
  | 'result'
  | 'profile'
  | 'workbench'
  | 'compare'
  | 'sweep'
  | 'spectra'
  | 'convergence'
  | 'tradeOff'
  | 'suggest';

/** In the order of picking. */
export interface Selection {
  vertices: number[];
  edges: number[];
}

/** What is under the pointer. */
export type Hit = { vertex: number } | { edge: number; s: number };

export const NOTHING: Selection = { vertices: [], edges: [] };

interface ViewState {
  tool: Tool;
  arrangement: Arrangement;
  field: FieldName;
  /** A column or region that is shown in place of the field. */
  column?: Column;
  tab: Tab;
  /** The name of the problem's own preconditioner that the workbench shows. */
  edited?: string;
  selection: Selection;
  snap: boolean;
  dark: boolean;
  /** Counts the requests to fit the picture. */
  fits: number;
}

const theme = setting('theme', 'browser');

export const useView = create<ViewState>(() => ({
  tool: 'control',
  arrangement: 'both',
  field: 'state',
  tab: 'result',
  selection: NOTHING,
  snap: false,
  dark: theme.get() ? theme.get() === 'dark' : matchMedia('(prefers-color-scheme: dark)').matches,
  fits: 0,
}));

export function setDark(dark: boolean): void {
  theme.set(dark ? 'dark' : 'light');
  useView.setState({ dark });
}

export function select(selection: Partial<Selection>): void {
  useView.setState({ selection: { ...NOTHING, ...selection } });
}

export function fitViews(): void {
  useView.setState(({ fits }) => ({ fits: fits + 1 }));
}
