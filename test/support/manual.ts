import { readdirSync, readFileSync } from 'node:fs';
import { join } from 'node:path';
import { root } from './command';

export const PAGES = [
  'README.md',
  ...readdirSync(join(root, 'docs'))
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

export const textOf = (page) => readFileSync(join(root, page), 'utf8');

/** The fenced blocks in a language, each as [page, code]. */
export const blocksIn = (language, pages = PAGES) =>
  pages.flatMap((page) =>
    [...textOf(page).matchAll(/^```(\w+)\n(.*?)^```$/gms)]
      .filter(([, own]) => own === language)
      .map(([, , code]) => [page, code]),
  );
