"use strict";

/** The files in assets/ hand their data to the functions of this object. */
window.tonemill = {};

const $ = (selector) => document.querySelector(selector);
const $$ = (selector) => [...document.querySelectorAll(selector)];

/** Make an element. Children that are strings become text, so data never turns into markup. */
function element(tag, { style, ...properties } = {}, ...children) {
  const node = Object.assign(document.createElement(tag), properties);
  Object.assign(node.style, style);
  node.append(...children.filter((child) => child != null));
  return node;
}

/** Load a data file, and say in `target` if it is not there. */
function load(name, target) {
  const script = element("script", { src: `assets/${name}.js` });
  script.onload = () => script.remove();
  script.onerror = () =>
    target.replaceChildren(`assets/${name}.js is missing. Keep the assets folder beside this page.`);
  document.head.append(script);
}

const colour = (name) => getComputedStyle(document.body).getPropertyValue(`--${name}`).trim();
const count = (number) => number.toLocaleString("en");
