// Plotly's core has the scatter trace, which is all that is needed, and draws it as SVG.
import Plotly from 'plotly.js/lib/core';

export default Plotly;
