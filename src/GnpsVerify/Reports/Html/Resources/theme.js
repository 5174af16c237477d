// A canvas takes its colours from the style sheet, and has to be drawn again when those or its width change.
function colour(name) {
  return getComputedStyle(document.documentElement).getPropertyValue(`--${name}`).trim();
}

function onNewTheme(draw) {
  matchMedia("(prefers-color-scheme: dark)").addEventListener("change", draw);
}

// That is also when a part is shown again, after the window has changed while it was hidden.
function onNewWidth(part, draw) {
  let width = part.clientWidth;
  function check() {
    if (part.clientWidth === 0 || part.clientWidth === width) return;
    width = part.clientWidth;
    draw();
  }
  new ResizeObserver(() => requestAnimationFrame(check)).observe(part);
}

