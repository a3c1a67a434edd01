// Draws each element with data-figure. Plotly is large, so only a page with a chart loads it.
{
  const source = document.currentScript.dataset.plotly;
  const config = { displayModeBar: false, showSendToCloud: false, responsive: true };
  let plotly;

  const loadPlotly = () =>
    (plotly ??= new Promise((loaded) => {
      document.head.append(Object.assign(document.createElement("script"), { src: source, onload: loaded }));
    }));

  const drawCharts = async () => {
    for (const element of document.querySelectorAll("[data-figure]:not([data-drawn])")) {
      element.dataset.drawn = "no";
      await Promise.all([loadPlotly(), document.fonts.ready]);
      if (!element.isConnected) continue;
      const { data, layout } = JSON.parse(element.dataset.figure);
      await Plotly.newPlot(element, data, layout, config);
      element.dataset.drawn = "yes";
    }
  };

  drawCharts();
  document.addEventListener("htmx:afterSettle", drawCharts);
  document.addEventListener("htmx:beforeCleanupElement", (event) => {
    if (event.target.dataset?.drawn === "yes") Plotly.purge(event.target);
  });
}
