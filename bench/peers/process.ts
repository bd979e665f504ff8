/**
 * Peers that run as processes. Each is given the size and the step, reads counts of steps from its input,
 * and answers each with the real and imaginary part of the field in the middle of the box.
 */
import { spawn, spawnSync } from 'node:child_process';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import { STEP } from '../../src/bench/cases';
import { builtFolder } from '../../src/host/server';

export interface Peer {
  advance(steps: number): Promise<number[]>;
  close(): void;
}

const peerFile = (name: string): string => join(builtFolder('.'), '../bench/peers', name);

const succeeds = (command: string, args: readonly string[]): boolean =>
  spawnSync(command, args, { stdio: 'ignore' }).status === 0;

function talkTo(command: string, args: readonly string[], size: number): Peer {
  const child = spawn(command, [...args, `${size}`, `${STEP}`], { stdio: ['pipe', 'pipe', 'inherit'] });
  const answers = createInterface(child.stdout)[Symbol.asyncIterator]();
  return {
    async advance(steps) {
      child.stdin.write(`${steps}\n`);
      const { value, done } = await answers.next();
      if (done) throw new Error(`${command} ended without an answer.`);
      return value.split(' ').map(Number);
    },
    close: () => child.stdin.end(),
  };
}

/** Nothing if it is not installed. */
export function scipy(size: number): Peer | undefined {
  const python = ['python3', '/usr/bin/python3'].find((name) => succeeds(name, ['-c', 'import scipy.fft']));
  return python === undefined ? undefined : talkTo(python, [peerFile('split-step.py')], size);
}

export function fftw(size: number, folder: string): Peer | undefined {
  const program = join(folder, 'split-step');
  const flags = [
    '-O3',
    '-march=native',
    '-ffast-math',
    '-fopenmp',
    peerFile('split-step.c'),
    '-o',
    program,
    '-lfftw3_omp',
    '-lfftw3',
    '-lm',
  ];
  return succeeds('cc', flags) ? talkTo(program, [], size) : undefined;
}
