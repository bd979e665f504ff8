import { version } from '../../package.json';
import type { PlanName, Precision } from '../backend/backend';
import type { Errors } from './frame';

export type Outcome = 'completed' | 'collapsed' | 'unresolved' | 'diverged' | 'interrupted' | 'device-lost';

/** The content of summary.json. docs/results.md describes each entry. */
export interface Summary {
  readonly outcome: Outcome;
  readonly time: number;
  readonly steps: number;
  /** The last step taken. */
  readonly step: number | null;
  readonly peak: number;
  readonly peakAt: readonly number[] | null;
  readonly trustedUntil: number;
  readonly warnings: readonly string[];
  readonly drift: { readonly mass: number | null; readonly energy: number | null };
  readonly conserved: { readonly mass: boolean; readonly energy: boolean };
  readonly error: Errors | null;
  readonly absorbed: number | null;
  readonly zooms: number;
  readonly iterations: Readonly<Record<string, number>>;
  readonly blowUpTime: number | null;
  readonly method: string;
  readonly backend: 'gpu' | 'cpu';
  readonly precision: Precision;
  readonly adapter: string;
  readonly plan: PlanName | null;
  readonly seconds: { readonly setup: number; readonly stepping: number };
  readonly versions: typeof VERSIONS;
}

/** `format` is that of scenarios and run folders. */
export const VERSIONS = { townes: version, format: 1 };
