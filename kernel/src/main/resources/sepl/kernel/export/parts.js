// Turns the parts of a notebook into elements. Its text reaches the page only as text, or through `sanitized`.

const notebook = JSON.parse(document.getElementById('notebook').textContent);

/** Pictures are drawn for text of this many pixels, and grow with the text around them. */
const PICTURE_EM = 15;

const MATH = /\$\$[^]+?\$\$|\$(?:\\.|[^$\\\n]|\n(?!\s*\n))+\$|\\begin\{([a-z]+\*?)\}[^]+?\\end\{\1\}/.source;
/** Code and escapes, in which a dollar starts no mathematics. */
const NOT_MATH = /(?<ticks>`+)(?:[^`]|(?!\k<ticks>)`)+?\k<ticks>|\\[\\$]/.source;

function element(tag, className, ...children) {
  const made = document.createElement(tag);
  made.className = className;
  made.append(...children);
  return made;
}

function sanitized(html) {
  const fragment = DOMPurify.sanitize(html, {
    RETURN_DOM_FRAGMENT: true,
    FORBID_TAGS: ['style', 'audio', 'video', 'source', 'dialog'],
    FORBID_ATTR: ['id', 'for', 'action', 'srcset', 'autofocus'],
  });
  for (const image of fragment.querySelectorAll('img')) {
    const source = image.getAttribute('src') ?? '';
    if (Object.hasOwn(notebook.images, source)) {
      image.src = notebook.images[source];
    } else if (!source.startsWith('data:')) {
      image.replaceWith(`[${image.alt || source}]`);
    }
  }
  return fragment;
}

/** Mathematics with its delimiters. A display is set like a formula in a line where it can be, since that can break. */
function typeset(written) {
  const tex = written.replace(/^\$\$?|\$\$?$/g, '');
  const isDisplay = !/^\$[^$]/.test(written);
  const displayMode = isDisplay && /\\begin|\\tag|\\\\/.test(tex);
  const holder = element('span', isDisplay ? 'display-math' : 'inline-math');
  const options = {displayMode, throwOnError: false, strict: false, maxSize: 20};
  katex.render(isDisplay && !displayMode ? '\\displaystyle ' + tex : tex, holder, options);
  return holder;
}

/** Replaces each match in the text under `root` by what `make` gives for it and for the text's parent. */
function replaceInText(root, pattern, make) {
  const walker = document.createTreeWalker(root, NodeFilter.SHOW_TEXT);
  const texts = [];
  while (walker.nextNode()) {
    texts.push(walker.currentNode);
  }
  for (const text of texts) {
    for (const match of [...text.data.matchAll(pattern)].reverse()) {
      const found = text.splitText(match.index);
      found.splitText(match[0].length);
      found.replaceWith(make(match, text.parentElement));
    }
  }
}

/** Mathematics is taken out first, as in Jupyter, or Markdown would read its stars and backslashes. */
function markdown(text) {
  const formulas = [];
  const rest = text.replace(new RegExp(`${MATH}|${NOT_MATH}`, 'g'), found =>
    /^(\$|\\begin)/.test(found) ? `\uE000${formulas.push(found) - 1}\uE001` : found);
  const holder = element('div', 'text', sanitized(marked.parse(rest)));
  replaceInText(holder, /\uE000(\d+)\uE001/g, (match, parent) => {
    const written = formulas[match[1]] ?? match[0];
    return parent.closest('code, pre') ? written : typeset(written);
  });
  holder.querySelectorAll('pre').forEach(pre => pre.replaceWith(lines('code', pre.textContent)));
  return holder;
}

function html(text) {
  const holder = element('div', 'output', sanitized(text));
  replaceInText(holder, new RegExp(MATH, 'g'), (match, parent) =>
    parent.closest('code, pre, svg') ? match[0] : typeset(match[0]));
  return holder;
}

/** A line that is too long goes on further in than it began. */
function lines(className, text) {
  const holder = element('pre', className);
  for (const line of text.trimEnd().split('\n')) {
    const hanging = Math.min(line.length - line.trimStart().length, 16) + 4;
    const row = element('div', '', line + '\n');
    row.style.cssText = `padding-left: ${hanging}ch; text-indent: -${hanging}ch`;
    holder.append(row);
  }
  return holder;
}

function image(source) {
  const picture = element('img', '');
  picture.src = source;
  picture.alt = 'a picture';
  return element('div', 'output', picture);
}

function room(count) {
  return element('div', 'room', ...Array.from({length: Number(count)}, () => element('div', '')));
}

const makers = {
  MARKDOWN: markdown,
  CODE: text => lines('code', text),
  HTML: html,
  TEXT: text => lines('output', text),
  IMAGE: image,
  ROOM: room,
};

function partElement(part) {
  const made = makers[part.kind](part.text);
  made.classList.add('part');
  return made;
}

/** Waits until all under `root` can be measured, and names the page after its first heading. */
async function settle(root) {
  document.title = root.querySelector('h1, h2')?.textContent ?? notebook.name;
  await Promise.allSettled([...root.querySelectorAll('img')].map(picture => picture.decode()));
  if (root.querySelector('.katex')) {
    await Promise.allSettled([...document.fonts].map(font => font.load()));
  }
  for (const picture of root.querySelectorAll('img:not([width])')) {
    picture.style.width = picture.naturalWidth / PICTURE_EM + 'em';
  }
}

/** Makes the text of a box smaller, down to `least` of its size, until `fits` holds. Tells whether it then does. */
function shrink(box, least, fits) {
  const before = box.style.fontSize;
  const size = parseFloat(getComputedStyle(box).fontSize) / parseFloat(getComputedStyle(box.parentElement).fontSize);
  for (let scale = 0.95; !fits(); scale *= 0.95) {
    if (scale < least) {
      box.style.fontSize = before;
      return false;
    }
    box.style.fontSize = size * scale + 'em';
  }
  return true;
}

/** Tables and formulas that are too wide get a little smaller, then break, and then get as small as they must. */
function narrow(part) {
  const fitsWidth = box => () => box.getBoundingClientRect().right <= part.getBoundingClientRect().right + 0.5;
  for (const table of part.querySelectorAll('table:not(.sepl-table table)')) {
    if (!shrink(table, 0.8, fitsWidth(table))) {
      table.classList.add('breaking');
      shrink(table, 0.2, fitsWidth(table));
    }
  }
  for (const formula of part.querySelectorAll('.inline-math, .display-math')) {
    shrink(formula, 0.2, () => formula.scrollWidth <= formula.clientWidth + 3);
  }
}
