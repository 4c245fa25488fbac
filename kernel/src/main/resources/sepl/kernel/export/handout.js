// Lays out a handout. Paper has no controls, so a stepper lists its steps, and all that is folded is opened.

async function layOut() {
  const main = element('main', '', ...notebook.sections.flat().map(partElement));
  main.querySelectorAll('.sepl-stepper :is(input, .sepl-toggle, .sepl-bar)').forEach(control => control.remove());
  main.querySelectorAll('details').forEach(folded => folded.open = true);
  document.body.append(main);
  await settle(main);
  [...main.children].forEach(narrow);
  document.body.classList.add('ready');
}

layOut();
