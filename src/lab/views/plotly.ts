// Plotly's core has the scatter trace, which it draws as SVG. Only one other is needed.
import Plotly from 'plotly.js/lib/core';
import heatmap from 'plotly.js/lib/heatmap';

Plotly.register([heatmap]);

export default Plotly;
