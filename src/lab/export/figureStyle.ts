// What the user chooses for a printed figure.

/** A figure is drawn in units in which its text is this high. */
export const TEXT_UNITS = 11;
export const POINTS_A_MILLIMETRE = 72 / 25.4;

/** A printed plot's height over its width. */
export const PLOT_SHAPE = 0.66;

export interface FigureStyle {
  millimetres: number;
  /** The size of the text. */
  points: number;
  /** The user's wording for one of the figure's labels. */
  label(text: string): string;
  /** These are for pictures of the domain: the titles of the views to print, and how. */
  views: string[];
  hasAxes: boolean;
  sharesScale: boolean;
}

export function widthInUnits({ millimetres, points }: FigureStyle): number {
  return Math.round((millimetres * POINTS_A_MILLIMETRE * TEXT_UNITS) / points);
}
