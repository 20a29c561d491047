// Nobody scrolls a wall screen, so its page is shrunk until every row shows.

/** Smaller than this could not be read across a room; the page then scrolls after all. */
const SMALLEST = 0.5;

const STEP = 0.02;

const root = document.documentElement;

export function setWall(on) {
  root.classList.toggle("wall", on);
}

export function fitWall() {
  if (!root.classList.contains("wall")) return;
  for (let fit = 1; fit >= SMALLEST; fit -= STEP) {
    root.style.setProperty("--fit", fit);
    if (root.scrollHeight <= innerHeight) return;
  }
}
