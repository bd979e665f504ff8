/** What Townes ships with: the examples and the methods. */
import type { MethodFacts } from '../methods/method';
import { METHODS } from '../methods/registry';
import { parseScenario } from '../problem/scenario';

export interface Example {
  readonly name: string;
  readonly title: string;
  readonly description: string;
  /** The scenario, as YAML. */
  readonly text: string;
}

const FILES = import.meta.glob<string>('../../examples/*.yaml', { query: '?raw', import: 'default', eager: true });

export function examples(): Example[] {
  return Object.entries(FILES).map(([path, text]) => {
    const name = path.replace(/^.*\/|\.yaml$/g, '');
    const { title = name, description = '' } = parseScenario(text);
    return { name, title, description, text };
  });
}

export function methods(): MethodFacts[] {
  return METHODS.map(({ name, summary, order, conserves, accepts, cpuOnly }) => ({
    name,
    summary,
    order,
    conserves,
    accepts,
    cpuOnly,
  }));
}
