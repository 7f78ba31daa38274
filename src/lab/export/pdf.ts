import fontUrl from 'dejavu-fonts-ttf/ttf/DejaVuSans.ttf?url';
import { jsPDF } from 'jspdf';
import { svg2pdf } from 'svg2pdf.js';
import { POINTS_A_MILLIMETRE } from './figureStyle.ts';
import { PRINT_FONT } from './svg.ts';

export async function svgToPdf(svg: string): Promise<Blob> {
  const root = new DOMParser().parseFromString(svg, 'image/svg+xml').documentElement;
  // Plotly steers text with invisible characters and lengths in percent, which svg2pdf misreads.
  for (const text of root.querySelectorAll('text')) {
    const size = parseFloat(text.style.fontSize);
    for (const span of text.querySelectorAll('tspan')) {
      const scale = parseFloat(span.style.fontSize) / 100;
      if (scale) span.style.fontSize = `${scale * size}px`;
      if (span.getAttribute('dy')?.endsWith('em'))
        span.setAttribute('dy', String(parseFloat(span.getAttribute('dy')!) * (scale || 1) * size));
    }
  }
  const [width, height] = ['width', 'height'].map(
    (side) => POINTS_A_MILLIMETRE * parseFloat(root.getAttribute(side)!),
  );
  for (const side of ['width', 'height']) root.removeAttribute(side);
  const orientation = width > height ? 'landscape' : 'portrait';
  const pdf = new jsPDF({
    unit: 'pt',
    format: [width, height],
    orientation,
    compress: true,
    putOnlyUsedFonts: true,
    floatPrecision: 3,
  });
  const font = new Uint8Array(await (await fetch(fontUrl)).arrayBuffer());
  pdf.addFileToVFS('font.ttf', Array.from(font, (byte) => String.fromCharCode(byte)).join(''));
  pdf.addFont('font.ttf', PRINT_FONT, 'normal');
  await svg2pdf(root, pdf, { width, height });
  return pdf.output('blob');
}
