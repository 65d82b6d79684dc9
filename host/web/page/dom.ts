// Builds elements. Strings become text nodes and never markup, so names and messages stay text.

export type Child = Node | string | false | undefined;
type Attributes = Record<string, string | number>;

function filled<Made extends Element>(element: Made, attributes: Attributes, children: Child[]): Made {
  for (const [name, value] of Object.entries(attributes)) element.setAttribute(name, String(value));
  element.append(...children.filter((child) => child !== false && child !== undefined));
  return element;
}

export function html<Tag extends keyof HTMLElementTagNameMap>(
  tag: Tag,
  attributes: Attributes = {},
  ...children: Child[]
): HTMLElementTagNameMap[Tag] {
  return filled(document.createElement(tag), attributes, children);
}

export function svg(tag: string, attributes: Attributes, ...children: Child[]): SVGElement {
  return filled(document.createElementNS("http://www.w3.org/2000/svg", tag), attributes, children);
}

/** Leaves an element alone if it would not change, so that a reader's selection of text survives an update. */
export function fill(element: Element, ...children: Child[]): void {
  const next = filled(element.cloneNode() as Element, {}, children);
  if (!next.isEqualNode(element)) element.replaceChildren(...Array.from(next.childNodes));
}

export function button(label: string, onClick: () => void, attributes: Attributes = {}): HTMLButtonElement {
  const made = html("button", { type: "button", ...attributes }, label);
  made.addEventListener("click", onClick);
  return made;
}

export function card(name: string, heading: Child[], ...content: Child[]): HTMLElement {
  return html("section", { class: "card", id: name }, html("header", {}, ...heading), ...content);
}

/** A colour of the style sheet, for a canvas. */
export function themeColour(name: string): string {
  return getComputedStyle(document.body).getPropertyValue(`--${name}`);
}

const isoText = (unixS: number): string => new Date(Math.round(unixS) * 1000).toISOString();
export const dayText = (unixS: number): string => isoText(unixS).slice(0, 10);
export const clockText = (unixS: number): string => isoText(unixS).slice(11, 19);
export const timeText = (unixS: number): string => `${dayText(unixS)} ${clockText(unixS)}`;
