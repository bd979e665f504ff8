/** The scenario as text, with its fault marked in place and its equation typeset. */
import { yaml } from '@codemirror/lang-yaml';
import { HighlightStyle, syntaxHighlighting } from '@codemirror/language';
import { setDiagnostics } from '@codemirror/lint';
import { tags } from '@lezer/highlight';
import { EditorView, minimalSetup } from 'codemirror';
import { render } from 'katex';
import { isMap, isNode, isScalar, isSeq, parseDocument } from 'yaml';
import { element, make, setText } from './dom';
import { load } from './session';
import { reported, state, watch } from './state';
import 'katex/dist/katex.min.css';

/** Milliseconds after the last key, until the text is read and run. */
const SETTLING = 500;

export function typeset(equations: readonly string[]): HTMLElement[] {
  return equations.map((equation) => {
    const line = make('div');
    render(equation, line, { throwOnError: false, strict: false });
    return line;
  });
}

/** Where a message points: it starts with a key, and perhaps a column of that key's formula. */
function placeOf(message: string, text: string): [from: number, to: number] {
  const { contents, errors } = parseDocument(text);
  const [, key = '', column] = /^([^\s:,]+)(?:, column (\d+))?[:,]/.exec(message) ?? [];
  if (!key && errors.length > 0) return errors[0].pos;
  let [node, range]: [unknown, readonly number[]] = [contents, [0, text.indexOf('\n')]];
  for (const part of key.split('.')) {
    const pair = isMap(node)
      ? node.items.find((item) => `${item.key}`.toLowerCase() === part.toLowerCase())
      : undefined;
    node = isSeq(node) ? node.items[Number(part)] : pair?.value;
    const marked = pair && (!isScalar(node) || message.includes('unknown key')) ? pair.key : node;
    if (isNode(marked)) range = marked.range!;
  }
  if (!column || !isScalar(node)) return [range[0], range[1]];
  const from = range[0] + Number(/["']/.test(text[range[0]])) + Number(column) - 1;
  return [Math.min(from, range[1] - 1), Math.min(from + (/\^+$/.exec(message)?.[0].length ?? 1), range[1])];
}

export const hasKey = (path: readonly string[]): boolean => parseDocument(state.text).hasIn(path);

/** Changes keys of the text, and keeps its comments and layout. */
export function setKeys(...changes: (readonly [path: readonly (string | number)[], value: unknown])[]): void {
  const document = parseDocument(state.text);
  for (const [path, value] of changes)
    document.setIn(path, typeof value === 'object' ? document.createNode(value, { flow: true }) : value);
  const text = document.toString({ lineWidth: 0 }).replace(/\[ /g, '[').replace(/ \]/g, ']');
  reported(load)({ text, files: state.files });
}

export function mountEditor(): void {
  let timer: ReturnType<typeof setTimeout> | undefined;
  const view = new EditorView({
    parent: element('editor'),
    extensions: [
      minimalSetup,
      yaml(),
      EditorView.lineWrapping,
      EditorView.contentAttributes.of({ 'aria-label': 'The scenario, as YAML' }),
      EditorView.domEventHandlers({ drop: (event) => Boolean(event.dataTransfer?.files.length) }),
      syntaxHighlighting(
        HighlightStyle.define([
          { tag: tags.propertyName, color: 'var(--accent)' },
          { tag: tags.comment, color: 'var(--faint)' },
        ]),
      ),
      EditorView.updateListener.of(({ docChanged, state: { doc } }) => {
        if (!docChanged) return;
        clearTimeout(timer);
        if (doc.toString() !== state.text)
          timer = setTimeout(
            reported(() => load({ text: doc.toString(), files: state.files })),
            SETTLING,
          );
      }),
    ],
  });
  watch(['text'], () => {
    if (view.state.doc.toString() !== state.text)
      view.dispatch({ changes: { from: 0, to: view.state.doc.length, insert: state.text } });
  });
  watch(['outline', 'problem'], () => {
    const { problem, outline } = state;
    const [from, to] = placeOf(problem ?? '', problem ? view.state.doc.toString() : '').map((at) =>
      Math.min(Math.max(at, 0), view.state.doc.length),
    );
    view.dispatch(
      setDiagnostics(view.state, problem ? [{ from, to, severity: 'error', message: problem.split('\n')[0] }] : []),
    );
    setText('problem', problem?.split('\n    ')[0] ?? '');
    element('equation').classList.toggle('stale', !outline);
    if (!outline) return;
    element('equation').replaceChildren(...typeset(outline.equations));
    setText('title', outline.scenario.title ?? 'Your scenario');
    setText('description', outline.scenario.description ?? '');
  });
}
