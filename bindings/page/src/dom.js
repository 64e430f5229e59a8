// Makes elements. A string among their children always stays text.

/**
 * @template {keyof HTMLElementTagNameMap} Name
 * @param {Name} name
 * @param {Partial<HTMLElementTagNameMap[Name]>} properties
 * @param {...(Node | string)} children
 */
export function element(name, properties, ...children) {
  const made = Object.assign(document.createElement(name), properties);
  made.append(...children);
  return made;
}

/**
 * @param {string} name
 * @param {Record<string, string | number>} attributes
 * @param {...(Node | string)} children
 */
export function shape(name, attributes, ...children) {
  const made = document.createElementNS("http://www.w3.org/2000/svg", name);
  Object.entries(attributes).forEach(([key, value]) => made.setAttribute(key, String(value)));
  made.append(...children);
  return made;
}

/**
 * @param {string} label
 * @param {(button: HTMLButtonElement) => void} action
 */
export function button(label, action) {
  const made = element("button", { type: "button" }, label);
  made.onclick = () => action(made);
  return made;
}

/**
 * @template {HTMLElement} Kind
 * @param {string} id
 * @param {new () => Kind} kind
 */
export function byId(id, kind) {
  const found = document.getElementById(id);
  if (!(found instanceof kind)) {
    throw new TypeError(`the page lacks #${id}`);
  }
  return found;
}

/**
 * @param {string} label
 * @param {() => string} text
 * @param {string} otherwise What to do where the browser does not allow it.
 */
export function copyButton(label, text, otherwise) {
  return button(label, async (pressed) => {
    try {
      await navigator.clipboard.writeText(text());
      pressed.textContent = "Copied";
    } catch {
      pressed.textContent = otherwise;
    }
  });
}
