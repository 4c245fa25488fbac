/* The body of a stepper's handler for keydown. A clicker sends PageUp and PageDown, or arrows. */
var choices = Array.from(this.querySelectorAll('.sepl-choice'));
var at = choices.findIndex(choice => choice.checked);
var to = {
  ArrowLeft: at - 1, ArrowUp: at - 1, PageUp: at - 1, Home: 0,
  ArrowRight: at + 1, ArrowDown: at + 1, PageDown: at + 1, End: choices.length - 1
}[event.key];
var modified = event.altKey || event.ctrlKey || event.metaKey || event.shiftKey;
if (to !== undefined && !modified && !this.querySelector('.sepl-all').checked) {
  /* Jupyter would move to another cell. */
  event.preventDefault();
  event.stopPropagation();
  /* What has the focus may be about to be hidden. */
  this.focus({preventScroll: true});
  if (choices[to]) {
    choices[to].checked = true;
    this.scrollIntoView({block: 'nearest'});
  }
} else if (event.isTrusted && event.target === this) {
  /* Any other key is sent once more with Jupyter's shortcuts on, so that Shift-Enter still runs the cell. */
  event.stopPropagation();
  this.removeAttribute('data-lm-suppress-shortcuts');
  if (!this.dispatchEvent(new KeyboardEvent('keydown', event))) {
    event.preventDefault();
  }
  this.setAttribute('data-lm-suppress-shortcuts', '');
}
