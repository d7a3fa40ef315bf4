'use strict';
(() => {
  // Okabe and Ito's colours belong to the schemes. Everything else draws on Tol's muted set.
  const SCHEME_COLOURS = new Map([
    ['hazard-pointers', '#0072B2'],
    ['epoch', '#E69F00'],
    ['qsbr', '#D55E00'],
    ['interval', '#009E73'],
    ['reference-counting', '#CC79A7'],
    ['tagged-freelist', '#56B4E9'],
    ['none', '#000000'],
  ]);
  const OTHER_COLOURS = ['#332288', '#999933', '#882255', '#44AA99', '#CC6677', '#117733', '#DDCC77', '#AA4499', '#888888'];
  const SYMBOLS = ['circle', 'rect', 'triangle', 'diamond', 'path://M0,0L10,0L5,10Z',
    'path://M3,0H7V3H10V7H7V10H3V7H0V3H3Z', 'path://M2,0L5,3L8,0L10,2L7,5L10,8L8,10L5,7L2,10L0,8L3,5L0,2Z'];
  const DASHES = ['solid', 'dashed', 'dotted'];
  const UNITS = {
    NUMBER: { step: 1000, names: ['', 'k', 'M', 'G'] },
    BYTES: { step: 1024, names: [' B', ' KiB', ' MiB', ' GiB'] },
    NANOSECONDS: { step: 1000, names: [' ns', ' µs', ' ms', ' s'] },
  };
  const INK = '#1d2329';
  const LEGEND_ROW = 22;

  function format(value, unit) {
    const { step, names } = UNITS[unit];
    let power = 0;
    for (; Math.abs(value) >= step - 0.5 && power < names.length - 1; power++) {
      value /= step;
    }
    return Number(value.toPrecision(3)) + names[power];
  }

  // A name keeps its place, and so its colour and symbol, in every chart.
  const otherNames = [];
  function placeOf(series) {
    if (SCHEME_COLOURS.has(series.scheme)) {
      return [...SCHEME_COLOURS.keys()].indexOf(series.scheme);
    }
    if (!otherNames.includes(series.name)) {
      otherNames.push(series.name);
    }
    return otherNames.indexOf(series.name);
  }

  // Series that share a colour within one chart differ in their dashes and symbols.
  function looksOf(chart) {
    const colours = [];
    return chart.series.map(series => {
      const place = placeOf(series);
      const colour = SCHEME_COLOURS.get(series.scheme) || OTHER_COLOURS[place % OTHER_COLOURS.length];
      const repeats = colours.filter(used => used === colour).length;
      colours.push(colour);
      return { colour, symbol: SYMBOLS[(place + repeats) % SYMBOLS.length], dash: DASHES[repeats % DASHES.length] };
    });
  }

  const drawable = (value, axis) => (axis.logarithmic && axis.unit !== 'NUMBER' ? Math.max(1, value) : value);

  function axisOf(axis, nameGap, values) {
    const common = {
      name: axis.label, nameLocation: 'middle', nameGap, nameTextStyle: { color: INK, fontSize: 13 },
      splitLine: { lineStyle: { color: '#e9ecef' } },
    };
    if (axis.categories.length > 0) {
      return { ...common, type: 'category', data: axis.categories, axisLabel: { interval: 0 }, axisTick: { alignWithLabel: true } };
    }
    const axisLabel = { formatter: value => format(value, axis.unit) };
    if (!axis.logarithmic) {
      return { ...common, type: 'value', axisLabel };
    }
    const logBase = axis.unit === 'BYTES' ? 32 : 10;
    const powers = values.map(value => Math.log(drawable(value, axis)) / Math.log(logBase));
    const low = Math.floor(Math.min(...powers));
    const high = Math.max(low + 1, Math.ceil(Math.max(...powers)));
    return { ...common, type: 'log', logBase, min: logBase ** low, max: logBase ** high, axisLabel };
  }

  // Each row of data is one bar's two ends: x, y, x, y.
  function errorBars(name, colour, data, horizontal) {
    return {
      name, type: 'custom', data, silent: true, z: 5, itemStyle: { color: colour }, encode: { x: [0, 2], y: [1, 3] },
      renderItem: (params, api) => {
        const [x1, y1] = api.coord([api.value(0), api.value(1)]);
        const [x2, y2] = api.coord([api.value(2), api.value(3)]);
        const [dx, dy] = horizontal ? [0, 4] : [4, 0];
        const cap = (x, y) => `M${x - dx},${y - dy}L${x + dx},${y + dy}`;
        return {
          type: 'path', shape: { pathData: `M${x1},${y1}L${x2},${y2}${cap(x1, y1)}${cap(x2, y2)}` },
          style: { stroke: colour, fill: 'none', lineWidth: 1.25 },
        };
      },
    };
  }

  function describe(chart, series, point) {
    const error = point.error > 0 ? ' ± ' + format(point.error, chart.y.unit) : '';
    const x = chart.x.categories[point.x] || format(point.x, chart.x.unit);
    const where = chart.form === 'BARS' ? '' : `\n${chart.x.label}: ${x}`;
    return `${series.name}${where}\n${chart.y.label}: ${format(point.y, chart.y.unit)}${error}`;
  }

  // An error bar cannot reach zero on a logarithmic axis, so it stops a decade down.
  const lowEnd = (point, axis) => Math.max(axis.logarithmic ? point.y / 10 : 0, point.y - point.error);

  // A point's name stands to its right, unless another point is there.
  function sideOf(point, points) {
    const top = Math.max(...points.map(other => other.y));
    const inTheWay = other => other.x > point.x && other.x < 16 * point.x && Math.abs(other.y - point.y) < top / 12;
    return points.some(inTheWay) ? 'left' : 'right';
  }

  function plot(chart, looks) {
    const points = chart.series.flatMap(series => series.points);
    return {
      xAxis: axisOf(chart.x, 28, points.map(point => point.x)),
      yAxis: axisOf(chart.y, 62, points.flatMap(point => [lowEnd(point, chart.y), point.y + point.error])),
      series: chart.series.flatMap((series, i) => [
        {
          name: series.name, type: chart.form === 'POINTS' ? 'scatter' : 'line',
          symbol: looks[i].symbol, symbolSize: chart.form === 'POINTS' ? 13 : 9, showAllSymbol: true,
          itemStyle: { color: looks[i].colour, opacity: 1 }, lineStyle: { type: looks[i].dash, width: 2 },
          label: { show: chart.form === 'POINTS', formatter: () => series.name, color: INK, lineHeight: 14 },
          labelLayout: { hideOverlap: true },
          data: series.points.map((point, n) => ({
            value: [drawable(point.x, chart.x), drawable(point.y, chart.y)],
            tip: describe(chart, series, point),
            label: chart.form === 'POINTS' ? { position: sideOf(point, points) } : undefined,
            symbolSize: chart.form === 'CURVES' && series.points.length > 20 && (n + 3 * i) % 20 !== 0 ? 0 : undefined,
          })),
        },
        errorBars(series.name, looks[i].colour, series.points.filter(point => point.error > 0).map(point => {
          const x = drawable(point.x, chart.x);
          return [x, lowEnd(point, chart.y), x, point.y + point.error];
        })),
      ]),
    };
  }

  function bars(chart, looks) {
    const rows = chart.series.map((series, i) => ({ series, point: series.points[0], i })).filter(row => row.point);
    return {
      xAxis: axisOf(chart.y, 28, []),
      yAxis: { type: 'category', inverse: true, data: rows.map(row => row.series.name), axisLabel: { interval: 0, color: INK } },
      series: [
        {
          type: 'bar', barMaxWidth: 26,
          data: rows.map(({ series, point, i }) => ({
            value: point.y, tip: describe(chart, series, point), itemStyle: { color: looks[i].colour, opacity: 0.8 },
          })),
        },
        errorBars('', INK, rows.flatMap(({ point }, n) =>
          (point.error > 0 ? [[lowEnd(point, chart.y), n, point.y + point.error, n]] : [])), true),
      ],
    };
  }

  function isDark(colour) {
    const [red, green, blue] = echarts.color.parse(colour);
    return 0.299 * red + 0.587 * green + 0.114 * blue < 135;
  }

  function tiles(chart, looks) {
    return {
      xAxis: axisOf(chart.x, 28, []),
      yAxis: { ...axisOf(chart.y, 12, []), inverse: true, nameLocation: 'start', nameTextStyle: { color: INK, fontSize: 13, align: 'right' } },
      series: chart.series.map((series, i) => ({
        name: series.name, type: 'custom', itemStyle: { color: looks[i].colour },
        data: series.points.map(point => ({ value: [point.x, point.y], tip: point.label })),
        renderItem: (params, api) => {
          const [x, y] = api.coord([api.value(0), api.value(1)]);
          const [width, height] = api.size([1, 1]);
          return {
            type: 'rect', style: { fill: looks[i].colour },
            shape: { x: x - width / 2 + 1, y: y - height / 2 + 1, width: width - 2, height: height - 2 },
            textConfig: { position: 'inside' },
            textContent: { style: {
              text: series.points[params.dataIndex].label, width: width - 8, overflow: 'truncate', lineHeight: 15,
              fill: isDark(looks[i].colour) ? '#fff' : '#000',
            } },
          };
        },
      })),
    };
  }

  function heightOf(chart) {
    switch (chart.form) {
      case 'TILES': return 150 + 40 * chart.y.categories.length;
      case 'BARS': return Math.max(260, 130 + 28 * chart.series.length);
      default: return 440;
    }
  }

  function optionOf(chart, width) {
    const looks = looksOf(chart);
    const named = chart.form === 'BARS' || chart.form === 'TILES';
    const legendWidth = chart.series.reduce((sum, series) => sum + 45 + 7 * series.name.length, 0);
    const legendRows = named ? 0 : Math.ceil(legendWidth / (0.85 * width));
    const fitted = { width: width - 20, overflow: 'truncate' };
    return {
      // Line heights are given outright: ECharts takes them from a CJK glyph, which not every system has.
      animation: false, backgroundColor: '#fff',
      title: {
        text: chart.title, subtext: chart.subtitle, left: 4, top: 4, itemGap: 6,
        textStyle: { fontSize: 15, lineHeight: 18, color: INK, ...fitted }, subtextStyle: { color: '#59636e', lineHeight: 14, ...fitted },
      },
      legend: { show: !named, bottom: 2, data: chart.series.map(series => series.name), itemWidth: chart.form === 'POINTS' ? 11 : 25, itemHeight: 11 },
      grid: {
        top: chart.form === 'TILES' ? 84 : 64, right: chart.form === 'POINTS' ? 64 : 32, left: named ? 24 : 84, containLabel: named,
        bottom: named ? 36 : 52 + LEGEND_ROW * legendRows,
      },
      // Rich text is drawn, not parsed as HTML, so a name stays text.
      tooltip: { renderMode: 'richText', confine: true, textStyle: { lineHeight: 17 }, formatter: item => item.data.tip },
      ...({ BARS: bars, TILES: tiles }[chart.form] || plot)(chart, looks),
    };
  }

  function link(text, href) {
    return Object.assign(document.createElement('a'), { textContent: text, href });
  }

  function draw(chart, figure, height) {
    const canvas = figure.appendChild(document.createElement('div'));
    canvas.style.height = height;
    canvas.setAttribute('role', 'img');
    canvas.setAttribute('aria-label', `${chart.title}. ${chart.subtitle}`);
    const drawing = echarts.init(canvas, null, { renderer: 'svg' });
    drawing.setOption(optionOf(chart, canvas.clientWidth));
    window.addEventListener('resize', () => {
      drawing.resize();
      drawing.setOption(optionOf(chart, canvas.clientWidth));
    });
    const save = link('Save as SVG', '#');
    save.download = figure.id + '.svg';
    save.addEventListener('click', () => {
      const svg = new XMLSerializer().serializeToString(canvas.querySelector('svg'));
      save.href = 'data:image/svg+xml;charset=utf-8,' + encodeURIComponent(svg);
    });
    figure.appendChild(document.createElement('figcaption')).append(link(figure.id + ' alone', '#only-' + figure.id), save);
  }

  const charts = JSON.parse(document.getElementById('charts').textContent);
  charts.forEach(looksOf);
  const alone = location.hash.startsWith('#only-') && document.getElementById(location.hash.slice('#only-'.length));
  if (alone) {
    document.body.className = 'alone';
    document.body.prepend(alone);
  }
  window.addEventListener('hashchange', () => location.reload());
  document.querySelectorAll('td').forEach(cell => cell.classList.toggle('short', cell.textContent.length <= 32));
  charts.forEach((chart, i) => {
    const figure = document.getElementById('chart-' + (i + 1));
    try {
      if (!alone || alone === figure) {
        draw(chart, figure, alone ? '100vh' : heightOf(chart) + 'px');
      }
    } catch (error) {
      figure.className = 'failure';
      figure.textContent = `"${chart.title}" could not be drawn: ${error}`;
    }
  });
})();
