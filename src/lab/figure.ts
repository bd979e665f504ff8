import { ticks } from 'd3-array';
import type { Frame, Simulation } from '../index';
import { element } from './dom';
import { COLOURS, painterFor, type Painter } from './painters';

function markAxis(id: string, [from, to]: readonly number[], count: number): void {
  const marks = ticks(from, to, count).map((value) => {
    const mark = document.createElement('span');
    mark.textContent = `${value}`.replace('-', '−');
    mark.style.setProperty('--at', `${(100 * (value - from)) / (to - from)}%`);
    return mark;
  });
  element(id).replaceChildren(...marks);
}

function edges(coordinates: Float64Array): number[] {
  const half = (coordinates[1] - coordinates[0]) * 0.5001;
  return [coordinates[0] - half, coordinates.at(-1)! + half];
}

/** Lays out the canvas and its axes for a new run. The colour scale follows the highest peak so far. */
export function createFigure(simulation: Simulation, first: Frame): Painter {
  const [x, y] = [edges(first.x), first.y && edges(first.y)];
  const [name] = Object.keys(first.fields);
  element('figure').style.setProperty('--aspect', `${y ? (x[1] - x[0]) / (y[1] - y[0]) : 2.2}`);
  element('bar').style.background = y ? `linear-gradient(to top, ${COLOURS.join()})` : 'none';
  element('caption').textContent = y ? `|${name}|, with x across and y up` : `|${name}| against x`;
  markAxis('x-axis', x, 8);
  markAxis('y-axis', y ?? [0, 1], y ? 4 : 0);
  markAxis('bar-axis', [0, 1], 0);

  const stage = element('stage');
  const canvas = document.createElement('canvas');
  canvas.width = Math.round(stage.clientWidth * devicePixelRatio);
  canvas.height = Math.round(stage.clientHeight * devicePixelRatio);
  stage.replaceChildren(canvas);
  const paint = painterFor(canvas, simulation, first);
  let highest = 0;
  return (peak) => {
    highest = Math.max(highest, peak * (y ? 1 : 1.1));
    markAxis(y ? 'bar-axis' : 'y-axis', [0, highest || 1], 4);
    return paint(highest || 1);
  };
}
