// The names and figures of places, each where it hides no other mark.

const INK = '#1b2330';
const LONGEST = 24;
/** Sideways, then above and below, then at the corners. */
const SIDES = [
  [1, 0],
  [-1, 0],
  [0, -1],
  [0, 1],
  [1, -1],
  [1, 1],
  [-1, -1],
  [-1, 1],
];

/** `places` are { mark, at }, and `others` the points to keep clear. A label with no room is left out. */
export function paintLabels(context, { rem, size }, places, others) {
  const family = getComputedStyle(document.body).fontFamily;
  const setFont = (weight) => (context.font = `${weight} ${0.85 * rem}px ${family}`);
  const width = (text, weight) => {
    setFont(weight);
    return context.measureText(text).width;
  };
  const [height, padding, clear] = [1.2 * rem, 0.3 * rem, 0.36 * rem];
  const taken = [...places.map(({ at }) => at), ...others].map((at) =>
    L.bounds(at.subtract([clear, clear]), at.add([clear, clear])),
  );
  const view = L.bounds([0, 0], size);
  const isFree = (box) => view.contains(box) && !taken.some((other) => other.intersects(box));
  context.textBaseline = 'middle';
  for (const { mark, at } of places) {
    const name =
      mark.target.length > LONGEST ? `${mark.target.slice(0, LONGEST - 1)}…` : mark.target;
    const nameWidth = width(mark.figure ? `${name}\u2002` : name, 400);
    const half = L.point((nameWidth + width(mark.figure, 700)) / 2 + padding, height / 2);
    const box = [0.6, 1.3, 2.2]
      .flatMap((gap) => SIDES.map((side) => boxAt(at, side, half, gap * rem)))
      .find(isFree);
    if (!box) continue;
    taken.push(box);
    paintLeader(context, at, box, rem);
    context.beginPath();
    context.roundRect(box.min.x, box.min.y, 2 * half.x, height, 0.25 * rem);
    context.fillStyle = 'rgb(255 255 255 / 88%)';
    context.fill();
    context.fillStyle = INK;
    context.fillText(mark.figure, box.min.x + padding + nameWidth, box.getCenter().y + 1);
    setFont(400);
    context.fillText(name, box.min.x + padding, box.getCenter().y + 1);
  }
}

function boxAt(at, [across, down], half, gap) {
  const reach = across && down ? 0.7 * gap : gap;
  const centre = at.add([across * (half.x + reach), down * (half.y + reach)]);
  return L.bounds(centre.subtract(half), centre.add(half));
}

/** A label that had to move away is tied to its place. */
function paintLeader(context, at, { min, max }, rem) {
  const nearest = L.point(
    Math.min(max.x, Math.max(min.x, at.x)),
    Math.min(max.y, Math.max(min.y, at.y)),
  );
  if (nearest.distanceTo(at) < rem) return;
  context.beginPath();
  context.moveTo(at.x, at.y);
  context.lineTo(nearest.x, nearest.y);
  context.strokeStyle = INK;
  context.lineWidth = 0.8;
  context.stroke();
}
