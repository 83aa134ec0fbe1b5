// Polls the admin endpoint and shows the run. Text from the run goes in through textContent only.
'use strict';

const POLL_MILLIS = 500;
const MAP_POLL_MILLIS = 3000;
const SAMPLES_KEPT = 240;
const LISTED = 4;

const byId = (id) => document.getElementById(id);
const colour = (name) => getComputedStyle(document.body).getPropertyValue(name).trim();
const compact = new Intl.NumberFormat('en', {notation: 'compact', maximumSignificantDigits: 3});
const precise = new Intl.NumberFormat('en', {maximumFractionDigits: 2});
const brief = (value) => Number.isFinite(value) ? compact.format(value) : value ?? '–';
const full = (value) => Number.isFinite(value) ? precise.format(value) : value ?? '–';
const megabytes = (bytes) => Math.round(bytes / 2 ** 20);
const clock = (seconds) => `${Math.floor(Math.round(seconds) / 60)}:${String(Math.round(seconds) % 60).padStart(2, '0')}`;
const percent = (part, rest) => `${(part ? 100 * part / (part + rest) : 0).toFixed(1)}%`;

const recent = [];
const groupForms = new Map();
let charts;
let state = 'connecting';

/** Moves the token from the address bar, where others could read it, into this tab's storage. */
function takeToken() {
  const given = new URLSearchParams(location.hash.slice(1)).get('token');
  if (given) {
    sessionStorage.setItem('token', given);
    history.replaceState(null, '', location.pathname);
  }
  return given;
}

async function call(route, body) {
  const response = await fetch(`api/${route}`, {
    method: body ? 'POST' : 'GET',
    headers: {Authorization: `Bearer ${sessionStorage.getItem('token')}`},
    body: body && JSON.stringify(body),
  });
  const answer = await response.json();
  if (!response.ok) {
    throw Object.assign(new Error(answer.error), {status: response.status});
  }
  return answer;
}

function notify(text) {
  byId('notice').textContent = text;
  byId('notice').hidden = !text;
}

const isLive = () => state === 'running' || state === 'paused';

function showState(next) {
  state = next;
  byId('state').textContent = state;
  byId('state').className = `pill ${state}`;
  byId('pause').textContent = state === 'paused' ? 'Resume' : 'Pause';
  document.querySelectorAll('button, input, select').forEach((control) => control.disabled = !isLive());
}

function chart(id, lines) {
  const holder = byId(id);
  const size = () => ({width: holder.clientWidth, height: 150});
  const axis = {stroke: colour('--soft'), grid: {stroke: colour('--line'), width: 1}, ticks: {show: false}};
  const plot = new uPlot({
    ...size(),
    cursor: {y: false, drag: {x: false}},
    scales: {x: {time: false}, y: {range: (_, least, most) => [0, most > 0 ? most * 1.1 : 1]}},
    axes: [
      {...axis, size: 26, incrs: [1, 2, 5, 10, 15, 30, 60], values: (_, ticks) => ticks.map(clock)},
      {...axis, size: 46, values: (_, ticks) => ticks.map(brief)}],
    series: [{}, ...lines.map(([label, name]) => ({
      label,
      stroke: colour(name),
      fill: `${colour(name)}1f`,
      width: 2,
      points: {show: false},
      value: (self, value, series) => brief(value ?? self.data[series].at(-1)),
    }))],
  }, [[], ...lines.map(() => [])], holder);
  new ResizeObserver(() => plot.setSize(size())).observe(holder);
  return (...sample) => plot.setData(plot.data.map((values, i) => [...values.slice(-SAMPLES_KEPT), sample[i]]));
}

/** Rates over the last two seconds or so, because GVT commits in bursts. Many runs count only as they end, so theirs are since the start. */
function pace(status) {
  recent.push(status);
  const earlier = recent.length > 4 ? recent.shift() : recent[0];
  const rate = (read) => earlier === status || status.runs
      ? read(status) / status.seconds || 0
      : Math.max(0, read(status) - read(earlier)) / (status.seconds - earlier.seconds) || 0;
  return {
    gvt: rate((s) => s.runs?.done ?? s.gvt),
    committed: rate((s) => s.events.committed),
    rolledBack: rate((s) => s.events.rolledBack),
  };
}

function showTiles(run, rates) {
  const {runs, seconds, events, heapBytes} = run.status;
  const [gvt, until] = runs ? [runs.done, runs.planned] : [run.status.gvt, run.status.until];
  const bounded = Number.isFinite(until);
  const estimating = bounded && !run.summary;
  const counts = run.summary ? events : rates;
  const texts = {
    'model': run.model,
    'setup': run.setup,
    'gvt-label': (runs ? 'Runs' : 'GVT') + (bounded ? `, of ${full(until)}` : ''),
    'gvt': full(gvt >= 1000 ? Math.floor(gvt) : gvt),
    'left-label': estimating ? 'Time left' : 'Time taken',
    'left': !estimating ? clock(seconds) : rates.gvt > 0 && state === 'running' ? clock((until - gvt) / rates.gvt) : '–',
    'committed': brief(events.committed),
    'rate': brief(Math.round(run.summary?.eventsPerSecond ?? rates.committed)),
    'waste': percent(counts.rolledBack, counts.committed),
    'heap-label': `Heap, of ${full(megabytes(run.maxHeapBytes))} MB`,
    'heap': `${full(megabytes(heapBytes))} MB`,
  };
  Object.entries(texts).forEach(([id, text]) => byId(id).textContent = text);
  document.title = `${run.model} · Rival`;
  byId('progress').hidden = !bounded;
  byId('progress').firstChild.style.width = `${100 * gvt / until}%`;
}

function showCharts(status, rates) {
  charts ??= {
    rates: chart('rates', [['Committed', '--blue'], ['Rolled back', '--orange']]),
    leads: chart('leads', [['Furthest LVT', '--green']]),
    memory: chart('memory', [['In use', '--blue']]),
  };
  charts.rates(status.seconds, rates.committed, rates.rolledBack);
  charts.leads(status.seconds, widestLead(status));
  charts.memory(status.seconds, megabytes(status.heapBytes));
}

function widestLead(status) {
  return Math.max(0, ...[...status.groups, ...status.nodes].map((part) => part.maxLead));
}

/** Draws the range of local times in a bar, and returns it in words. */
function showSpread(bar, part, status) {
  const {minLead: least, maxLead: most} = part;
  const scale = 100 / (widestLead(status) || 1);
  bar.style.left = `${Math.min(98, least * scale)}%`;
  bar.style.width = `${(most - least) * scale}%`;
  return `+${brief(least)} to +${brief(most)}`;
}

function groupForm(group, protocols) {
  const form = byId('group').content.firstElementChild.cloneNode(true);
  form.elements.protocol.append(new Option('unchanged', ''), ...protocols.map((name) => new Option(name)));
  form.addEventListener('submit', async (event) => {
    event.preventDefault();
    const change = Object.fromEntries([...new FormData(form)].filter(([, value]) => value.trim()));
    const output = form.querySelector('output');
    output.className = 'soft';
    output.textContent = 'Waiting for the run to acknowledge…';
    try {
      const {retuned, refusals} = await call('retune', {group: group.match, ...change});
      form.reset();
      output.textContent = [`Retuned ${full(retuned)} ${retuned === 1 ? 'object' : 'objects'}.`, ...refusals].join(' ');
    } catch (refusal) {
      output.className = 'refused';
      output.textContent = refusal.message;
    }
  });
  byId('groups').append(form);
  groupForms.set(group.match, form);
  return form;
}

/** Leaves out what the protocol's name says already. */
function describeTuning({protocol, ...settings}) {
  const usual = {'chandy-misra': 0, 'time-driven': 0, 'time-warp': 'inf', 'ltw': 'inf', 'adaptive': 'varies'}[protocol];
  const unusual = Object.entries(settings).filter(([, value]) => value !== usual && value !== 'aggressive');
  const name = protocol === 'varies' ? 'several protocols' : protocol;
  return [name, ...unusual.map(([key, value]) => `${key} ${brief(value)}`)].join(', ')
      .replace('risk varies, aggressiveness varies', 'windows vary');
}

function showGroups(run) {
  for (const group of run.status.groups) {
    const form = groupForms.get(group.match) ?? groupForm(group, run.protocols);
    const {committed, rolledBack, antiMessages, nullMessages} = group.events;
    const rest = run.status.groups.length > 1 ? 'Other objects' : 'All objects';
    form.querySelector('h3').textContent = group.match === '*' ? rest : group.match;
    const texts = {
      setting: `${full(group.objects)} ${group.objects === 1 ? 'object' : 'objects'} · ${describeTuning(group.tuning)}`,
      counts: `${brief(committed)} committed, ${percent(rolledBack, committed)} rolled back`,
      messages: `${brief(antiMessages)} anti-messages, ${brief(nullMessages)} null messages`,
      lead: `LVT ${showSpread(form.querySelector('.bar > div'), group, run.status)}`,
    };
    Object.entries(texts).forEach(([name, text]) => form.querySelector(`.${name}`).textContent = text);
  }
}

function showRows(id, rows) {
  const body = byId(id);
  body.replaceChildren();
  body.className = rows.length ? '' : 'soft';
  for (const cells of rows.length ? rows : [['None']]) {
    const row = body.insertRow();
    cells.forEach((cell) => row.insertCell().append(cell));
  }
}

function showLists(status) {
  const listed = (culprits, format) => culprits.slice(0, LISTED).map(({object, value}) => [object, format(value)]);
  showRows('rollers', listed(status.mostRolledBack, full));
  showRows('holders', listed(status.holdingGvt, (lead) => `+${brief(lead)}`));
  showRows('nodes', status.nodes.map((node) => {
    const bar = byId('group').content.querySelector('.bar').cloneNode(true);
    return [node.name, bar, showSpread(bar.firstChild, node, status)];
  }));
}

async function followMap() {
  const map = await call('map');
  byId('map-card').hidden = !map.segments.length;
  while (map.segments.length && isLive()) {
    const {load} = await call('load');
    const [least, most] = drawMap(byId('map'), map, load);
    byId('map-least').textContent = full(least);
    byId('map-most').textContent = `${full(most)} events`;
    await new Promise((wake) => setTimeout(wake, MAP_POLL_MILLIS));
  }
}

function show(run) {
  const first = document.querySelector('main').hidden;
  document.querySelector('main').hidden = false;
  document.querySelectorAll('.steering').forEach((part) => part.hidden = !run.steerable);
  const rates = pace(run.status);
  showGroups(run);
  // The run is not over for the page until it has the summary.
  showState(run.error ? 'failed' : run.summary ? 'finished' : run.status.state === 'paused' ? 'paused' : 'running');
  showTiles(run, rates);
  showCharts(run.status, rates);
  showLists(run.status);
  const behind = run.status.secondsBehind;
  const trouble = run.status.stall || (behind ? `The run is ${behind.toFixed(1)} s behind its pace.` : '');
  byId('stall').textContent = trouble;
  byId('stall').hidden = !trouble;
  if (run.summary) {
    byId('ending').hidden = !run.summary.digest;
    byId('reason').textContent = run.summary.stopReason;
    byId('digest').textContent = run.summary.digest;
  } else if (run.error) {
    notify(run.error);
  }
  if (first) {
    followMap().catch((problem) => problem.status === 400 && isLive() && notify(`No map: ${problem.message}`));
  }
}

async function poll() {
  let run;
  try {
    run = await call('run');
  } catch (problem) {
    showState('disconnected');
    notify(problem.status === 401
        ? 'This page needs the token of the run. Open the address that the run printed, or the one from "rival admin url".'
        : 'The run no longer answers. Its terminal has the summary.');
    return;
  }
  show(run);
  if (isLive()) {
    setTimeout(poll, POLL_MILLIS);
  }
}

const steer = (action) => call(action, {}).then(() => notify(''), (refusal) => notify(refusal.message));
byId('pause').addEventListener('click', () => steer(state === 'paused' ? 'resume' : 'pause'));
byId('stop').addEventListener('click', () => confirm('Stop the run here? It cannot go on afterwards.') && steer('stop'));
addEventListener('hashchange', () => takeToken() && location.reload());
takeToken();
poll();
