/** Builds elements. Strings always become text nodes, so nobody's text can turn into markup. */

/** @typedef {Node | string | false | null | undefined} Child */
/** @typedef {Record<string, string | number | boolean | null | undefined | ((event: any) => unknown)>} Attributes */

/**
 * An HTML element. An attribute that is a function listens to the event of that name.
 * @template {keyof HTMLElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes | string} [attributes] or only the class
 * @param {...Child} children
 */
export function el(tag, attributes = {}, ...children) {
  return fill(assign(document.createElement(tag), attributes), ...children);
}

/**
 * @template {keyof SVGElementTagNameMap} T
 * @param {T} tag
 * @param {Attributes | string} [attributes]
 * @param {...Child} children
 */
export function svg(tag, attributes = {}, ...children) {
  const element = document.createElementNS("http://www.w3.org/2000/svg", tag);
  return fill(assign(element, attributes), ...children);
}

/**
 * @template {Element} E
 * @param {E} element
 * @param {Attributes | string} attributes
 */
export function assign(element, attributes) {
  const named = typeof attributes === "string" ? { class: attributes } : attributes;
  for (const [name, value] of Object.entries(named)) {
    if (typeof value === "function") {
      element.addEventListener(name, value);
    } else if (value === false || value === null || value === undefined) {
      element.removeAttribute(name);
    } else {
      element.setAttribute(name, value === true ? "" : String(value));
    }
  }
  return element;
}

/**
 * Replaces the children.
 * @template {Element} E
 * @param {E} parent
 * @param {...Child} children
 */
export function fill(parent, ...children) {
  parent.replaceChildren(...present(children));
  return parent;
}

/**
 * Like fill, for what is redrawn often: only what differs is touched, so focus, selection and a
 * press under way survive. Listeners are not compared: give an element with one a `data-key` that
 * names what the listener acts on.
 * @param {Element} parent
 * @param {...Child} children
 */
export function refresh(parent, ...children) {
  const hadFocus = parent.contains(document.activeElement);
  update(parent, children);
  // The control that was just used may be gone: the next one in its place takes the focus.
  if (hadFocus && document.activeElement === document.body) {
    const next = parent.querySelector("a, button") ?? parent.closest("[tabindex]");
    /** @type {HTMLElement | null} */ (next)?.focus({ preventScroll: true });
  }
}

/** @param {Element} parent @param {Child[]} children */
function update(parent, children) {
  const wanted = present(children).map((child) =>
    typeof child === "string" ? new Text(child) : child,
  );
  wanted.forEach((node, index) => {
    const old = parent.childNodes[index];
    if (!old) {
      parent.append(node);
    } else if (old.isEqualNode(node)) {
      return;
    } else if (old instanceof Element && old.cloneNode().isEqualNode(node.cloneNode())) {
      update(old, [...node.childNodes]);
    } else {
      old.replaceWith(node);
    }
  });
  while (parent.childNodes.length > wanted.length) {
    parent.lastChild?.remove();
  }
}

/** @param {Child[]} children */
function present(children) {
  return /** @type {(Node | string)[]} */ (children.filter(Boolean));
}

/** @param {string} id */
export function byId(id) {
  return /** @type {HTMLElement} */ (document.getElementById(id));
}

/**
 * Calls back with the element's width whenever that changes, until the signal.
 * @param {Element} element
 * @param {AbortSignal} signal
 * @param {(width: number) => void} resized
 */
export function watchWidth(element, signal, resized) {
  let known = 0;
  const observer = new ResizeObserver(([entry]) => {
    const width = Math.floor(entry.contentRect.width);
    if (width > 0 && width !== known) {
      known = width;
      resized(width);
    }
  });
  observer.observe(element);
  signal.addEventListener("abort", () => observer.disconnect());
}
