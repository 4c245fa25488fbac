// Fits the parts onto slides, and shows those one at a time.

/** Text may get this much smaller to keep a slide whole. Failing that, the slide goes on in another. */
const LEAST_SCALE = 0.8;
/** The size of the text on slides that go on. */
const CONTINUED_SCALE = 0.85;
/** A stepper leaves this much of the height for its cell, if it can do so and stay legible. */
const ABOVE_A_STEPPER = 0.2;
const SHEET_HEIGHT = 648;
const UNSPLIT = 'svg, img, tr, thead, details, .sepl-stepper:has(> form), .sepl-row, .sepl-beside, .display-math, .katex';

const slides = [];

class Slide {
  constructor() {
    this.flow = element('div', 'flow');
    this.box = element('section', 'slide', element('div', 'sheet', this.flow));
    /** This slide's copy of each element that is split over several. */
    this.copies = new Map();
    slides.at(-1)?.box.classList.add('away');
    slides.push(this);
    document.body.append(this.box);
  }

  fits() {
    return this.flow.offsetHeight <= SHEET_HEIGHT;
  }

  /** Where to put a child of the last of these nested elements. */
  holder(parents) {
    let holder = this.flow;
    for (const parent of parents) {
      if (!this.copies.has(parent)) {
        this.copies.set(parent, parent.cloneNode(false));
        const isBegun = slides.some(slide => slide !== this && slide.copies.get(parent)?.isConnected);
        this.copies.get(parent).classList.toggle('continued', isBegun && parent.matches('li'));
      }
      const copy = this.copies.get(parent);
      if (copy.parentNode !== holder) {
        holder.append(copy);
      }
      if (parent.tHead && !copy.tHead) {
        copy.append(parent.tHead.cloneNode(true));
      }
      holder = copy;
    }
    return holder;
  }

  /** Takes a box off again, and with it the copies that were made for it alone. */
  remove(box) {
    const parent = box.parentElement;
    box.remove();
    if (parent !== this.flow && [...parent.children].every(child => child === parent.tHead)) {
      this.remove(parent);
    }
  }
}

function continuation() {
  const slide = new Slide();
  slide.flow.style.fontSize = CONTINUED_SCALE + 'em';
  return slide;
}

/** Each step shrinks as far as it must. The controls keep their size, since the buttons lie on them. */
function fitStepper(stepper) {
  const steps = [...stepper.querySelectorAll('.sepl-step')];
  const frame = stepper.offsetHeight - stepper.firstElementChild.offsetHeight + 2;
  for (const step of steps) {
    const within = height => () => step.offsetHeight + frame <= height;
    if (!within(SHEET_HEIGHT * (1 - ABOVE_A_STEPPER))()) {
      const content = element('div', '', ...[...step.children].slice(1));
      step.append(content);
      if (!shrink(content, 0.75, within(SHEET_HEIGHT * (1 - ABOVE_A_STEPPER)))) {
        shrink(content, 0.1, within(SHEET_HEIGHT));
      }
    }
  }
}

/** The blocks into which a box can be split, with each run of words as one. Empty if it cannot be. */
function blocksOf(box) {
  const isBlock = node => node instanceof Element && !getComputedStyle(node).display.startsWith('inline');
  if (box.matches(UNSPLIT) || ![...box.children].some(child => isBlock(child) && !child.style.float)) {
    return [];
  }
  if (box.matches('ol')) {
    [...box.children].forEach((item, index) => item.value = box.start + index);
  }
  const blocks = [];
  let words = null;
  for (const node of [...box.childNodes]) {
    if (isBlock(node)) {
      blocks.push(node);
      words = null;
    } else if (words) {
      words.append(node);
    } else if (node instanceof Element || node.textContent.trim()) {
      words = element('div', '');
      node.replaceWith(words);
      words.append(node);
      blocks.push(words);
    }
  }
  return blocks.filter(block => block !== box.tHead);
}

/** Puts a box on the last slide, or on a new one, or piece by piece on several. */
function place(box, parents) {
  const slide = slides.at(-1);
  const code = codeBefore(slide, parents[0] ?? box);
  const isFirst = slide.flow.offsetHeight === 0 || (code && slide.flow.children.length === 1);
  slide.holder(parents).append(box);
  const isFigure = box.matches('.sepl-stepper, .sepl-picture, .illustrated, .output:has(> img, .sepl-stepper)');
  if (slide.fits() || (isFigure && shrink(box, isFirst ? 0.7 : 0.85, () => slide.fits()))) {
    return;
  }
  const blocks = isFirst || box.offsetHeight > SHEET_HEIGHT * (isFigure ? 1 : 0.7) ? blocksOf(box) : [];
  slide.remove(box);
  if (blocks.length > 0) {
    blocks.forEach(block => place(block, [...parents, box]));
  } else if (slide.flow.offsetHeight === 0) {
    slide.holder(parents).append(box);
    shrink(box, 0.02, () => slide.fits());
  } else {
    placeOnNewSlide(box, parents, code);
  }
}

/** The short code of which this part is an output, if the slide shows it. */
function codeBefore(slide, part) {
  const code = [...slide.flow.querySelectorAll(':scope > .code')].at(-1);
  return part.matches('.output') && code?.offsetHeight < SHEET_HEIGHT / 4 ? code : undefined;
}

/** An output takes its code along, if there is room. The code also stays behind if it asks or explains something there. */
function placeOnNewSlide(box, parents, code) {
  const slide = continuation();
  const pauses = (parents[0] ?? box).dataset.pauses;
  if (code) {
    slide.flow.append(code.cloneNode(true));
    slide.flow.firstChild.dataset.pauses = pauses;
  }
  slide.holder(parents).append(box);
  if (code && !shrink(box, 0.75, () => slide.fits())) {
    slide.flow.firstChild.remove();
  } else if (code?.previousSibling && !code.nextSibling && code.dataset.pauses === pauses) {
    code.remove();
  }
  shrink(box, 0.02, () => slide.fits());
}

function laySection(parts) {
  const slide = continuation();
  slide.flow.append(...parts);
  slide.flow.querySelectorAll('.sepl-stepper:has(.sepl-bar)').forEach(fitStepper);
  slide.flow.style.fontSize = '';
  parts.forEach(narrow);
  if (!shrink(slide.flow, LEAST_SCALE, () => slide.fits())) {
    slide.flow.style.fontSize = CONTINUED_SCALE + 'em';
    slide.flow.replaceChildren();
    parts.forEach(part => place(part, []));
  }
}

/** The elements of a section. Each knows how many pauses come before it. */
function partsOf(section) {
  const parts = [];
  let pauses = 0;
  let previous;
  for (const part of section) {
    if (part.kind === 'PAUSE') {
      pauses++;
    } else {
      let made = partElement(part);
      if (part.kind === 'IMAGE' && previous?.kind === 'HTML' && !parts.at(-1).querySelector('.sepl-stepper')) {
        // A picture stays with the words that it illustrates, and beside them if there is room.
        made = element('div', 'part output illustrated', parts.pop(), made);
      }
      made.dataset.pauses = pauses;
      parts.push(made);
    }
    previous = part;
  }
  return parts;
}

let current = 0;

function onSlide(selector) {
  return [...slides[current].flow.querySelectorAll(':scope > ' + selector)];
}

/** Shows a slide as it is at its start, or at its end. */
function show(index, atEnd) {
  if (!slides[index]) {
    return;
  }
  current = index;
  slides.forEach((slide, i) => slide.box.classList.toggle('away', i !== index));
  const all = onSlide('*');
  all.forEach(part => part.classList.toggle('waiting', !atEnd && part.dataset.pauses !== all[0].dataset.pauses));
  for (const stepper of onSlide('* .sepl-stepper:has(.sepl-bar)')) {
    [...stepper.querySelectorAll('.sepl-choice')].at(atEnd ? -1 : 0).checked = true;
  }
  history.replaceState(null, '', '#' + (index + 1));
}

/** Moves the first of these steppers that can go this way. */
function step(steppers, by) {
  for (const stepper of steppers) {
    const choices = [...stepper.querySelectorAll('.sepl-choice')];
    const choice = choices[choices.findIndex(each => each.checked) + by];
    if (choice && !stepper.querySelector('.sepl-all:checked')) {
      choice.checked = true;
      return true;
    }
  }
  return false;
}

function forward() {
  if (step(onSlide(':not(.waiting) .sepl-stepper:has(.sepl-bar)'), 1)) {
    return;
  }
  const next = onSlide('.waiting')[0];
  if (next) {
    onSlide(`[data-pauses="${next.dataset.pauses}"]`).forEach(part => part.classList.remove('waiting'));
  } else {
    show(current + 1, false);
  }
}

function backward() {
  const shown = onSlide(':not(.waiting)');
  const latest = `[data-pauses="${shown.at(-1)?.dataset.pauses}"]`;
  if (step(onSlide(latest + ' .sepl-stepper:has(.sepl-bar)').reverse(), -1)) {
    return;
  }
  if (shown.length === 0 || shown[0].matches(latest)) {
    show(current - 1, true);
  } else {
    onSlide(latest).forEach(part => part.classList.add('waiting'));
  }
}

function onKey(event) {
  const onward = event.shiftKey ? () => show(current + 1, false) : forward;
  const back = event.shiftKey ? () => show(current - 1, false) : backward;
  const action = {
    ArrowRight: onward, ArrowDown: onward, PageDown: onward, ' ': onward,
    ArrowLeft: back, ArrowUp: back, PageUp: back,
    Home: () => show(0, false),
    End: () => show(slides.length - 1, false),
    f: () => document.fullscreenElement ? document.exitFullscreen() : document.documentElement.requestFullscreen(),
  }[event.key];
  if (action && !event.altKey && !event.ctrlKey && !event.metaKey) {
    event.preventDefault();
    action();
  }
}

function addFooters() {
  const button = (label, action) => Object.assign(element('button', '', label), {onclick: action, tabIndex: -1});
  let topic = '';
  slides.forEach((slide, index) => {
    topic = slide.flow.querySelector('h1, h2')?.cloneNode(true).childNodes ?? topic;
    const name = element('span', 'topic', ...[...topic].map(node => node.cloneNode(true)));
    const keys = element('span', 'keys', index === 0 ? '← → or PgUp PgDn move; with Shift, by slides; f fills the screen' : '');
    slide.box.append(element('footer', '', name, keys, button('◀', backward), `${index + 1} / ${slides.length}`, button('▶', forward)));
  });
}

function scaleToWindow() {
  document.body.style.setProperty('--scale', Math.min(innerWidth / 1280, innerHeight / 720));
}

function showNamedSlide() {
  show(Math.max(0, Math.min(slides.length, parseInt(location.hash.slice(1)) || 1) - 1), false);
}

async function layOut() {
  const sections = notebook.sections.map(partsOf);
  const store = element('div', '', ...sections.flat());
  await settle(store);
  sections.forEach(laySection);
  addFooters();
  scaleToWindow();
  showNamedSlide();
  addEventListener('keydown', onKey);
  addEventListener('resize', scaleToWindow);
  addEventListener('hashchange', showNamedSlide);
  document.body.classList.add('ready');
}

layOut();
