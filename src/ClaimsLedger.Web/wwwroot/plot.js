// <plot-view data-plot="..."> draws a Plot (Dashboard/Parts/Plot.cs) with plotly.js, and follows its data, its size and the theme.
(() => {
  "use strict";
  const hoverFormats = { money: ",.0f", count: ",.0f", number: ",.4f", percent: ".1%" };
  const axisTypes = { category: "category", date: "date", number: "linear" };

  const colour = name => getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();

  // plotly.js reads tags, links among them, in any text that it is given.
  const plain = value => (typeof value === "string" ? value.replaceAll("&", "&amp;").replaceAll("<", "&lt;").replaceAll(">", "&gt;") : value);

  function trace(series, plot) {
    const { points, kind } = series;
    const tone = colour(series.tone);
    const [across, up] = plot.isSideways ? ["y", "x"] : ["x", "y"];
    const drawn = {
      name: plain(series.name ?? ""),
      showlegend: series.name !== undefined && series.strength === undefined,
      [across]: points.map(point => plain(point.x)),
      [up]: points.map(point => point.y ?? null),
      yaxis: series.isOnRight ? "y2" : "y",
      opacity: series.strength ?? (series.isOnRight ? 0.35 : 1),
      orientation: plot.isSideways ? "h" : "v",
      marker: { color: points.some(point => point.tone) ? points.map(point => colour(point.tone ?? series.tone)) : tone },
    };
    if (points.some(point => point.low !== undefined)) {
      drawn[`error_${up}`] = {
        array: points.map(point => (point.high ?? point.y) - point.y),
        arrayminus: points.map(point => point.y - (point.low ?? point.y)),
        symmetric: false, color: colour("muted"), thickness: 1.2, width: 4,
      };
    }

    const labels = points.some(point => point.label) ? points.map(point => plain(point.label ?? "")) : undefined;
    if (kind === "bars") {
      const floating = points.some(point => point.base !== undefined) && { base: points.map(point => point.base ?? 0), hoverinfo: `${across}+text` };
      return { ...drawn, ...floating, type: "bar", text: labels, textposition: "outside", cliponaxis: false, constraintext: "none" };
    }

    return {
      ...drawn,
      type: "scatter",
      hovertext: labels,
      mode: kind === "dots" ? "markers" : points.length === 1 || kind === "steps" ? "lines+markers" : "lines",
      marker: { ...drawn.marker, size: plot.isSideways ? 9 : 5 },
      line: { color: tone, width: kind === "area" ? 0.5 : 1.8, shape: kind === "steps" ? "hv" : "linear", dash: kind === "dashes" ? "dot" : "solid" },
      ...(kind === "area" && { stackgroup: "all", fillcolor: `${tone}cc` }),
    };
  }

  function axis(title, settings) {
    return {
      title: { text: plain(title ?? ""), standoff: 8, font: { size: 11 } },
      automargin: true, ticklabelstandoff: 4, fixedrange: true, separatethousands: true,
      gridcolor: colour("rule-soft"), linecolor: colour("rule"), zerolinecolor: colour("rule"),
      ...settings,
    };
  }

  // Where there are observations they set the scale, so that a fitted curve that dives does not squash them.
  function logarithmic(series) {
    const observed = series.find(one => one.kind === "dots")?.points.filter(point => point.y > 0).map(point => Math.log10(point.y)) ?? [];
    const range = observed.length > 0 && { range: [Math.min(...observed) - 0.5, Math.max(...observed) + 0.5] };
    return { type: "log", dtick: 1, tickformat: ",~f", ...range };
  }

  function layout(plot, element) {
    const hasRight = plot.series.some(series => series.isOnRight);
    const isLabelled = series => series.points.some(point => point.label);
    const isScatter = plot.series.some(series => series.strength !== undefined || isLabelled(series));
    const across = axis(plot.xTitle, {
      type: axisTypes[plot.x], autorange: plot.isSideways ? "reversed" : true, showgrid: false, zeroline: false, showline: true,
    });
    const up = axis(plot.yTitle, {
      hoverformat: hoverFormats[plot.y],
      tickformat: plot.y === "percent" ? "~%" : "",
      ...(plot.isLogarithmic && logarithmic(plot.series)),
      ...(hasRight && { overlaying: "y2", rangemode: "tozero" }),
    });
    const ink = colour("muted");
    return {
      width: element.clientWidth, height: element.clientHeight,
      margin: { l: 8, r: !plot.isSideways ? 8 : plot.series.some(isLabelled) ? 64 : 24, t: plot.marks.length ? 22 : 10, b: 8 },
      paper_bgcolor: "rgba(0,0,0,0)", plot_bgcolor: "rgba(0,0,0,0)",
      font: { family: getComputedStyle(element).fontFamily, size: 11, color: ink },
      xaxis: plot.isSideways ? up : across,
      yaxis: plot.isSideways ? across : up,
      ...(hasRight && { yaxis2: axis(plot.rightTitle, { side: "right", showgrid: false, hoverformat: ",.0f" }) }),
      barmode: plot.isStacked ? "relative" : "group", bargap: plot.x === "category" ? 0.35 : 0.12,
      legend: { orientation: "h", xref: "container", x: 0, yref: "container", y: 1, yanchor: "top", traceorder: "normal" },
      hovermode: isScatter || plot.isSideways ? "closest" : "x unified",
      hoverlabel: { bgcolor: colour("card"), bordercolor: colour("rule"), font: { color: colour("ink") }, namelength: -1 },
      shapes: plot.marks.map(({ at }) => ({ type: "line", x0: at, x1: at, yref: "paper", y0: 0, y1: 1, line: { color: ink, width: 1, dash: "dot" } })),
      annotations: plot.marks.map(({ at, label }) => ({ x: at, yref: "paper", y: 1, yanchor: "bottom", text: plain(label), showarrow: false })),
      uirevision: "kept",
    };
  }

  customElements.define("plot-view", class extends HTMLElement {
    static observedAttributes = ["data-plot"];

    #pending;
    #drawnSize;
    #sizes = new ResizeObserver(() => this.#size !== this.#drawnSize && this.#redraw());

    get #size() {
      return `${this.clientWidth} ${this.clientHeight}`;
    }

    // Deferred, so that the page's figures are painted first and several changes make one drawing.
    #redraw = () => {
      clearTimeout(this.#pending);
      this.#pending = setTimeout(() => {
        if (!this.isConnected || this.clientWidth === 0) return;
        this.#drawnSize = this.#size;
        const plot = JSON.parse(this.dataset.plot);
        Plotly.react(this, plot.series.map(series => trace(series, plot)), layout(plot, this), { displayModeBar: false, showTips: false });
      });
    };

    connectedCallback() {
      this.#sizes.observe(this);
      addEventListener("themechange", this.#redraw);
    }

    disconnectedCallback() {
      this.#sizes.disconnect();
      removeEventListener("themechange", this.#redraw);
      Plotly.purge(this);
      this.#drawnSize = undefined;
    }

    attributeChangedCallback(_, before) {
      if (before !== null) this.#redraw();
    }
  });
})();
