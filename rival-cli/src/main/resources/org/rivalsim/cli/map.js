// Draws a model's map on a canvas, coloured by load. The dashboard and the report both use it.
'use strict';

const MAP_RAMP = [[143, 180, 217], [42, 157, 143], [233, 176, 0], [214, 40, 57]];
const MAP_SHADES = 24;

function mapColour(share) {
  const position = share * (MAP_RAMP.length - 1);
  const low = Math.min(Math.floor(position), MAP_RAMP.length - 2);
  const mix = MAP_RAMP[low].map((from, i) => from + (MAP_RAMP[low + 1][i] - from) * (position - low));
  return `rgb(${mix.map(Math.round)})`;
}

/** Returns a function from a point of the map to a point of the canvas. */
function mapProjection(points, width, height) {
  const range = (axis) => points.reduce(
      ([least, most], point) => [Math.min(least, point[axis]), Math.max(most, point[axis])],
      [Infinity, -Infinity]);
  const [west, east] = range('x');
  const [south, north] = range('y');
  const margin = 20;
  const fit = Math.min((width - margin) / (east - west), (height - margin) / (north - south));
  const scale = Number.isFinite(fit) ? fit : 1;
  return (point) => [
    width / 2 + (point.x - (west + east) / 2) * scale,
    height / 2 - (point.y - (south + north) / 2) * scale];
}

/** Draws the map and returns the least and greatest load. */
function drawMap(canvas, map, load) {
  const {clientWidth: width, clientHeight: height} = canvas;
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  const pen = canvas.getContext('2d');
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.lineCap = 'round';

  const places = map.points.map(mapProjection(map.points, width, height));
  const least = load.reduce((a, b) => Math.min(a, b));
  const most = load.reduce((a, b) => Math.max(a, b));
  const thickness = Math.max(0.5, Math.min(2.2, 35 / Math.sqrt(map.segments.length)));
  // One path for each shade keeps a map of 100,000 segments quick.
  const paths = Array.from({length: MAP_SHADES + 1}, () => new Path2D());
  map.segments.forEach((segment, i) => {
    const [x1, y1] = places[segment.from];
    const [x2, y2] = places[segment.to];
    // Each direction keeps to its right, so that both show.
    const side = thickness / (Math.hypot(x2 - x1, y2 - y1) || 1);
    const [dx, dy] = [(y1 - y2) * side, (x2 - x1) * side];
    const path = paths[most > least ? Math.round(MAP_SHADES * (load[i] - least) / (most - least)) : 0];
    path.moveTo(x1 + dx, y1 + dy);
    path.lineTo(x2 + dx, y2 + dy);
  });
  paths.forEach((path, shade) => {
    pen.strokeStyle = mapColour(shade / MAP_SHADES);
    pen.lineWidth = thickness * (0.9 + 0.7 * shade / MAP_SHADES);
    pen.stroke(path);
  });
  return [least, most];
}
