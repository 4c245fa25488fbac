// Finds what does not fit. The browser tests put this before their own scripts.

/** The start of each text or picture in a box that passes the box's sides, or that is reached only by scrolling. */
function sideways(box) {
  const {left, right} = box.getBoundingClientRect();
  const found = [];
  for (const inner of [box, ...box.querySelectorAll('*:not(svg *, .katex *, input)')]) {
    const place = inner.getBoundingClientRect();
    if (place.width > 0 && inner.checkVisibility()) {
      const scrolls = inner.scrollWidth > inner.clientWidth + 1
        && (inner === box || getComputedStyle(inner).overflowX !== 'visible');
      if (place.left < left - 1 || place.right > right + 1 || scrolls) {
        found.push(`<${inner.localName} ${inner.className}> ${(inner.innerText ?? '').slice(0, 80)}`);
      }
    }
  }
  return found.slice(-1);
}

/** What `check` finds in a box as it is, and at each step of its steppers. */
function atEachStep(box, check) {
  const found = check(box);
  for (const choice of box.querySelectorAll('.sepl-choice')) {
    choice.checked = true;
    found.push(...check(choice.closest('.sepl-stepper')));
  }
  return found;
}
