export const element = <Kind extends HTMLElement>(id: string): Kind => document.getElementById(id) as Kind;

/** An element with properties and children. Strings among the children stay text. */
export function make<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  properties: Partial<HTMLElementTagNameMap[Tag]> = {},
  ...children: (Node | string)[]
): HTMLElementTagNameMap[Tag] {
  const made = Object.assign(document.createElement(tag), properties);
  made.append(...children);
  return made;
}

export function download(name: string, content: BlobPart): void {
  const href = URL.createObjectURL(content instanceof Blob ? content : new Blob([content]));
  make('a', { href, download: name }).click();
  setTimeout(() => URL.revokeObjectURL(href), 60_000);
}

/** Fills a list of choices, each a value and its label. */
export function offer(
  id: string,
  choices: readonly (readonly [value: string, label: string])[],
  chosen: string,
): HTMLSelectElement {
  const list = element<HTMLSelectElement>(id);
  if ([...list.options].map(({ value, text }) => [value, text]).join() !== choices.join())
    list.replaceChildren(...choices.map(([value, label]) => new Option(label, value)));
  return Object.assign(list, { value: chosen });
}

export function setText(id: string, text: string): void {
  if (element(id).textContent !== text) element(id).textContent = text;
}

/** A colour of the style sheet, as the present theme has it. */
export const themeColour = (name: string): string => getComputedStyle(element(`colour-${name}`)).color;

/** Resolves to whether the user chose to go on. */
export function ask(question: string): Promise<boolean> {
  const dialog = element<HTMLDialogElement>('question');
  setText('question-text', question);
  dialog.returnValue = '';
  dialog.showModal();
  return new Promise((resolve) => (dialog.onclose = (): void => resolve(dialog.returnValue === 'yes')));
}

export function onChoice(id: string, act: (value: string) => void): void {
  element(id).onchange = (): void => act(element<HTMLSelectElement>(id).value);
}
