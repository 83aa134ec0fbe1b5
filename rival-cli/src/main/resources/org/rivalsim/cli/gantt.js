// Draws a timeline as a Gantt chart. Only the rows and the span of time in view are drawn.
(() => {
  const ROW = 22, AXIS = 24, TALLEST = 24 * ROW + AXIS, MARGIN = 8, NEAR = 4;
  const CLAIM_COLOURS = ['#9ec5fe', '#a3dfc4', '#d3bdf8', '#9adbe6', '#f5bcd7', '#cfdc9b', '#b9c3f0'];
  const KINDS = {
    claim: { label: 'held, in the colour of the process', colour: `linear-gradient(90deg, ${CLAIM_COLOURS})` },
    level: { label: 'length of a line, or content', colour: '#e8a15c' },
    hold: { label: 'holds', colour: '#9ec5fe' },
    wait: { label: 'waits', colour: '#f9c089' },
    delay: { label: 'delays', colour: '#9ec5fe' },
    use: { label: 'uses a resource', colour: '#8fd9b6' },
    travel: { label: 'travels', colour: '#d3bdf8' },
    request: { label: 'a request arrives', colour: '#64748b', moment: true },
    action: { label: 'acquires, releases, puts or takes', colour: '#64748b', moment: true },
    interrupt: { label: 'is interrupted, or gives up', colour: '#e02d3c', moment: true },
  };

  const root = document.getElementById('gantt');
  const [canvas, scroller, tip, search, shown] =
    ['canvas', '.rows', '.tip', 'input', 'output'].map(selector => root.querySelector(selector));
  const pen = canvas.getContext('2d');
  const data = JSON.parse(root.dataset.timeline);
  const whole = { from: data.from, to: data.to > data.from ? data.to : data.from + 1 };
  const groups = data.groups.map(([name, tracks]) => ({ name, tracks: tracks.map(readTrack) }));

  let view = whole, rows = [], marked = null, drag = null;
  let width = 0, height = 0, gutter = 0;

  function readTrack([name, packed]) {
    const slices = packed.map(([kind, start, end, text, detail, value]) =>
      ({ kind: data.texts[kind], start, end, name: data.texts[text], detail: data.texts[detail], value }));
    const stays = slices.filter(slice => slice.kind === 'stay');
    const moments = slices.filter(slice => KINDS[slice.kind]?.moment);
    const bars = slices.filter(slice => slice.kind !== 'stay' && !KINDS[slice.kind].moment);
    const peak = bars.reduce((most, slice) => Math.max(most, slice.value), 0);
    const isProcess = stays.length > 0 || bars.some(slice => slice.kind === 'travel');
    return { name, slices, stays, moments, bars, peak, isProcess };
  }

  const xOf = time => gutter + (time - view.from) / (view.to - view.from) * (width - gutter - MARGIN);
  const timeAt = x => view.from + (x - gutter) / (width - gutter - MARGIN) * (view.to - view.from);
  const overlaps = (slice, from, to) => slice.end >= from && slice.start <= to;
  const inView = slice => overlaps(slice, view.from, view.to);
  const style = name => getComputedStyle(root).getPropertyValue(name);

  /** A time with as many decimals as tell steps of this size apart. */
  function format(time, step = (view.to - view.from) / 1000) {
    const decimals = Math.min(20, Math.max(0, Math.ceil(-Math.log10(step))));
    return time.toLocaleString('en', { maximumFractionDigits: decimals });
  }

  /** Processes come and go, so only those that live in the span in view get a row. */
  function layOut() {
    const wanted = search.value.trim().toLowerCase();
    rows = groups.flatMap(group => {
      const tracks = group.tracks.filter(track =>
        `${group.name}/${track.name}`.toLowerCase().includes(wanted)
        && (!track.isProcess || track.slices.some(inView)));
      return tracks.length ? [{ heading: group.name }, ...tracks] : [];
    });
    const needed = AXIS + Math.max(1, rows.length) * ROW;
    height = Math.min(TALLEST, needed);
    scroller.style.height = `${height + 2}px`;
    canvas.parentElement.style.height = `${needed}px`;
    width = scroller.clientWidth;
    gutter = Math.min(170, width / 3);
    Object.assign(canvas.style, { width: `${width}px`, height: `${height}px` });
    canvas.width = Math.round(width * devicePixelRatio);
    canvas.height = Math.round(height * devicePixelRatio);
    shown.textContent = `${format(view.from)} to ${format(view.to)}`;
    draw();
  }

  function draw() {
    pen.setTransform(devicePixelRatio, 0, 0, devicePixelRatio, 0, 0);
    pen.clearRect(0, 0, width, height);
    pen.textBaseline = 'middle';
    const first = Math.floor(scroller.scrollTop / ROW);
    const ticks = axisTicks();
    pen.fillStyle = style('--line');
    ticks.forEach(tick => pen.fillRect(Math.round(xOf(tick.time)), AXIS, 1, height));
    rows.slice(first, first + Math.ceil(height / ROW) + 1)
      .forEach((row, at) => drawRow(row, AXIS + (first + at) * ROW - scroller.scrollTop));
    pen.fillStyle = style('--card');
    pen.fillRect(0, 0, width, AXIS);
    for (const tick of ticks) write(tick.label, xOf(tick.time), AXIS / 2, width - xOf(tick.time), style('--soft'));
    if (!rows.length) write('No rows', MARGIN, AXIS + ROW / 2, width, style('--soft'));
    if (drag) {
      pen.fillStyle = '#2563eb33';
      pen.fillRect(drag.from, 0, drag.to - drag.from, height);
    }
  }

  function axisTicks() {
    const least = (view.to - view.from) / Math.max(1, (width - gutter) / 90);
    const power = 10 ** Math.floor(Math.log10(least));
    const step = power * [1, 2, 5, 10].find(factor => power * factor >= least);
    const ticks = [];
    for (let n = Math.ceil(view.from / step); n * step < view.to; n++) {
      ticks.push({ time: n * step, label: format(n * step, step) });
    }
    return ticks;
  }

  function drawRow(row, top) {
    if (row.heading !== undefined) {
      pen.fillStyle = style('--page');
      pen.fillRect(0, top, width, ROW);
      write(row.heading, MARGIN, top + ROW / 2, width, style('--ink'), 600);
      return;
    }
    const label = row.peak ? `${row.name} (≤ ${format(row.peak, row.peak / 100)})` : row.name;
    write(label, 2 * MARGIN, top + ROW / 2, gutter - 3 * MARGIN, style('--ink'), row.name === marked ? 700 : 400);
    row.bars.filter(inView).forEach(slice => drawBar(row, slice, top));
    pen.globalAlpha = 1;
    let last = -Infinity;
    for (const moment of row.moments.filter(inView)) {
      const x = xOf(moment.start);
      if (x - last >= 1 || moment.kind === 'interrupt') drawMoment(x, top, KINDS[moment.kind].colour);
      last = x;
    }
  }

  function drawBar(row, slice, top) {
    const left = xOf(Math.max(slice.start, view.from));
    const length = xOf(Math.min(slice.end, view.to)) - left;
    const tall = slice.kind === 'level' ? (ROW - 4) * slice.value / row.peak : ROW - 6;
    const faded = marked !== null && slice.kind !== 'level' && processOf(row, slice) !== marked;
    pen.globalAlpha = faded ? 0.25 : 1;
    pen.fillStyle = slice.kind === 'claim' ? colourOf(slice.name) : KINDS[slice.kind].colour;
    const gap = slice.kind !== 'level' && length > 3 ? 1 : 0;
    pen.fillRect(left, top + ROW - 2 - tall, Math.max(0.5, length - gap), tall);
    if (length > 28) write(slice.name, left + 4, top + ROW / 2 + 2, length - 8, '#10203a');
  }

  function drawMoment(x, top, colour) {
    pen.fillStyle = colour;
    pen.beginPath();
    pen.moveTo(x - 3.5, top + 1);
    pen.lineTo(x + 3.5, top + 1);
    pen.lineTo(x, top + 8);
    pen.fill();
  }

  function write(text, x, y, room, colour, weight = 400) {
    pen.font = `${weight} 11.5px ${style('font-family')}`;
    pen.fillStyle = colour;
    const needed = pen.measureText(text).width;
    const fits = Math.floor(text.length * room / needed) - 2;
    if (needed <= room) pen.fillText(text, x, y);
    else if (fits > 2) pen.fillText(`${text.slice(0, fits)}…`, x, y, room);
  }

  function colourOf(name) {
    let hash = 0;
    for (const letter of name) hash = (hash * 31 + letter.codePointAt(0)) % 1000003;
    return CLAIM_COLOURS[hash % CLAIM_COLOURS.length];
  }

  function processOf(row, slice) {
    if (row.isProcess) return row.name;
    return slice?.kind === 'claim' ? slice.name : null;
  }

  function show(from, to) {
    const span = Math.min(whole.to - whole.from, Math.max(to - from, whole.to * 1e-12));
    const start = Math.max(whole.from, Math.min(from, whole.to - span));
    view = { from: start, to: start + span };
    tip.hidden = true;
    layOut();
  }

  function zoom(factor, about = (view.from + view.to) / 2) {
    show(about - (about - view.from) * factor, about + (view.to - about) * factor);
  }

  function pan(share) {
    const step = (view.to - view.from) * share;
    show(view.from + step, view.to + step);
  }

  function pointedAt({ offsetX: x, offsetY: y }) {
    const row = y < AXIS ? null : rows[Math.floor((y - AXIS + scroller.scrollTop) / ROW)];
    if (!row?.slices) return null;
    if (x < gutter) return { row, moments: [] };
    const under = (slices, reach) => slices.filter(slice => overlaps(slice, timeAt(x - reach), timeAt(x + reach)));
    const bar = under(row.bars, 0)[0] ?? under(row.bars, 1)[0];
    return { row, bar, stay: under(row.stays, 0)[0], moments: under(row.moments, NEAR) };
  }

  function describe({ row, bar, stay, moments }) {
    const lines = [stay ? `${row.name} at ${stay.name}` : row.name];
    if (bar) {
      const length = bar.end - bar.start;
      lines.push(bar.kind === 'level' ? format(bar.value, 0.001) : bar.name, bar.detail,
        `${format(bar.start)} to ${format(bar.end)}, for ${format(length, length / 1000 || 1)}`);
    }
    lines.push(...moments.slice(0, 5).map(one => `${format(one.start)}: ${one.name} ${one.detail}`));
    if (moments.length > 5) lines.push(`and ${moments.length - 5} more`);
    return lines.filter(line => line).join('\n');
  }

  function showTip(event) {
    const found = pointedAt(event);
    tip.hidden = !found;
    if (!found) return;
    tip.textContent = describe(found);
    const box = root.getBoundingClientRect();
    tip.style.left = `${Math.max(0, Math.min(event.clientX - box.left + 12, box.width - tip.offsetWidth))}px`;
    tip.style.top = `${event.clientY - box.top + 16}px`;
  }

  canvas.onpointerdown = event => {
    canvas.setPointerCapture(event.pointerId);
    drag = { from: Math.max(gutter, event.offsetX), to: Math.max(gutter, event.offsetX) };
  };
  canvas.onpointermove = event => {
    if (!drag) return showTip(event);
    drag.to = Math.max(gutter, Math.min(width - MARGIN, event.offsetX));
    draw();
  };
  canvas.onpointerup = event => {
    if (!drag) return;
    const [left, right] = [drag.from, drag.to].sort((a, b) => a - b);
    drag = null;
    if (right - left > NEAR) return show(timeAt(left), timeAt(right));
    const found = pointedAt(event);
    const process = found && processOf(found.row, found.bar);
    marked = process === marked ? null : process;
    showTip(event);
    draw();
  };
  canvas.onpointercancel = () => { drag = null; draw(); };
  canvas.onpointerleave = () => { tip.hidden = true; };
  canvas.addEventListener('wheel', event => {
    if (event.ctrlKey || event.metaKey) zoom(1.002 ** event.deltaY, timeAt(Math.max(gutter, event.offsetX)));
    else if (Math.abs(event.deltaX) > Math.abs(event.deltaY)) pan(event.deltaX / width);
    else return;
    event.preventDefault();
  }, { passive: false });

  const actions = {
    in: () => zoom(0.5), out: () => zoom(2), all: () => show(whole.from, whole.to),
    earlier: () => pan(-0.5), later: () => pan(0.5),
  };
  root.querySelectorAll('button').forEach(button => { button.onclick = actions[button.dataset.do]; });
  const keys = { '+': 'in', '-': 'out', ArrowLeft: 'earlier', ArrowRight: 'later' };
  scroller.onkeydown = event => actions[keys[event.key]]?.();
  scroller.onscroll = draw;
  search.oninput = layOut;

  const present = new Set(groups.flatMap(group => group.tracks.flatMap(track => track.slices.map(slice => slice.kind))));
  for (const [, kind] of Object.entries(KINDS).filter(([name]) => present.has(name))) {
    const [entry, swatch] = ['span', 'i'].map(tag => document.createElement(tag));
    swatch.style.background = kind.colour;
    swatch.className = kind.moment ? 'moment' : '';
    entry.append(swatch, kind.label);
    root.querySelector('.kinds').append(entry);
  }
  matchMedia('(prefers-color-scheme: dark)').onchange = draw;
  new ResizeObserver(layOut).observe(root.querySelector('.tools'));
})();
