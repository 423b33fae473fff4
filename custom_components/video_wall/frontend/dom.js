/**
 * Templates, and how they become elements.
 *
 * Only what differs from the last template is touched, so the focus stays where it is
 * and an unchanged part is not redrawn. Nothing is ever parsed as HTML.
 */

/**
 * Attributes, but for these: `key` names an element among its siblings, `onclick` and
 * the like are listeners, `.name` is a property, and `mounted` is called once with the
 * element in place.
 * @typedef {Record<string, unknown>} Props
 * @typedef {{tag: string, props: Props, children: Child[]}} Template
 * @typedef {Template | string | false | null | undefined} Child
 * @typedef {{node: HTMLElement | Text, template: Template | string}} Drawn
 */

/** @type {WeakMap<Node, Map<unknown, Drawn>>} */
const drawnIn = new WeakMap();

/**
 * @param {string} tag
 * @param {Props} [props]
 * @param {...(Child | Child[])} children
 * @returns {Template}
 */
export function h(tag, props = {}, ...children) {
  return { tag, props, children: children.flat() };
}

/**
 * Join the class names whose condition holds.
 * @param {...(string | false | null | undefined)} names
 */
export function classes(...names) {
  return names.filter(Boolean).join(" ");
}

/**
 * For `mounted`, where the element that had the focus has just gone.
 * @param {HTMLElement} element
 */
export function focus(element) {
  element.focus({ preventScroll: true });
}

/** @param {Element | null} element */
function nameOf(element) {
  return element?.getAttribute("aria-label") ?? element?.textContent ?? "";
}

/**
 * Return a name by which the focus can be given back, even to a button drawn anew.
 * @param {ShadowRoot} root
 */
export function focusedName(root) {
  return nameOf(root.activeElement);
}

/**
 * Focus the button of a name, or the heading if that has gone.
 * @param {ShadowRoot} root
 * @param {string} name
 */
export function focusNamed(root, name) {
  const buttons = [...root.querySelectorAll("button")];
  const button = buttons.find((each) => !each.disabled && nameOf(each) === name);
  const element = button ?? root.querySelector("h2");
  if (element) focus(element);
}

/**
 * Make a node's children match some templates.
 * @param {HTMLElement | ShadowRoot} parent
 * @param {Child[]} children
 */
export function render(parent, children) {
  const before = drawnIn.get(parent) ?? new Map();
  /** @type {Map<unknown, Drawn>} */
  const after = new Map();
  children.forEach((template, index) => {
    if (!template) return;
    const isText = typeof template === "string";
    const key = isText ? index : `${template.tag} ${template.props.key ?? index}`;
    after.set(key, { node: before.get(key)?.node ?? create(template), template });
  });
  for (const [key, { node }] of before) {
    if (!after.has(key)) node.remove();
  }
  let next = parent.firstChild;
  for (const [key, { node, template }] of after) {
    if (node === next) next = node.nextSibling;
    else parent.insertBefore(node, next);
    update(node, template, before.get(key)?.template);
  }
  drawnIn.set(parent, after);
}

/** @param {Template | string} template */
function create(template) {
  return typeof template === "string"
    ? document.createTextNode("")
    : document.createElement(template.tag);
}

/**
 * @param {HTMLElement | Text} node
 * @param {Template | string} template
 * @param {Template | string | undefined} old
 */
function update(node, template, old) {
  if (node instanceof Text || typeof template === "string") {
    if (template !== old) node.textContent = String(template);
    return;
  }
  const { key: _, mounted, ...props } = template.props;
  const oldProps = typeof old === "object" ? old.props : {};
  if (template.children.length || drawnIn.has(node)) render(node, template.children);
  for (const name of Object.keys({ ...oldProps, ...props })) {
    if (name !== "key" && name !== "mounted") {
      assign(node, name, props[name], oldProps[name]);
    }
  }
  if (!old && typeof mounted === "function") mounted(node);
}

/**
 * @param {HTMLElement} element
 * @param {string} name
 * @param {unknown} value
 * @param {unknown} old
 */
function assign(element, name, value, old) {
  if (name.startsWith("on")) {
    // A listener that happened to return false would prevent the event's default.
    const listener = (/** @type {Event} */ event) => {
      if (typeof value === "function") value(event);
    };
    Reflect.set(element, name, listener);
  } else if (name.startsWith(".")) {
    // The user can change a property, so the element is asked and not the template.
    const property = name.slice(1);
    if (Reflect.get(element, property) !== value) Reflect.set(element, property, value);
  } else if (value !== old) {
    const spelled = name.startsWith("aria-") && typeof value === "boolean";
    if (!spelled && (value ?? false) === false) element.removeAttribute(name);
    else element.setAttribute(name, !spelled && value === true ? "" : String(value));
  }
}
