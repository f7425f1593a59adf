"""Results as Plotly figures. static/charts.js draws them, and gives them their common look."""
