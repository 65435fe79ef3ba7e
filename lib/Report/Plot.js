// Draws the arenas that Html.cpp embeds. Names reach the page only as text.
"use strict";

const byId = (id) => document.getElementById(id);
const arenas = JSON.parse(byId("data").textContent);
const canvas = byId("plot");
const pen = canvas.getContext("2d");
const margin = {
  left : 84,
  right : 16,
  top : 16,
  bottom : 40
};
const blues = [ "#7ea6d8", "#5f8cc7", "#a3c0e6", "#6bb0c4", "#8f9fd9" ];
const oranges = [ "#eda544", "#f4c078", "#e08e2b" ];
const maxPeakRows = 200;

let arena, buffers, view, area, drag, isDrawPending = false;

const toX = (time) => area.x + (time - view.time) / view.duration * area.width;
const toY = (offset) =>
    area.y + (1 - (offset - view.offset) / view.bytes) * area.height;
const formatTime = (time) =>
    String(BigInt(arena.origin) + BigInt(Math.round(time)));
const formatExact = (bytes) => bytes.toLocaleString("en-US") + " bytes";

function formatBytes(bytes, digits = 4) {
  const units = [ "B", "KiB", "MiB", "GiB", "TiB", "PiB", "EiB" ];
  const unit = Math.floor(Math.log2(Math.max(bytes, 1)) / 10);
  return Number((bytes / 1024 ** unit).toPrecision(digits)) + " " + units[unit];
}

function getPoint(event) {
  const box = canvas.getBoundingClientRect();
  const x = (event.clientX - box.left - area.x) / area.width;
  const y = 1 - (event.clientY - box.top - area.y) / area.height;
  return {
    time : view.time + x * view.duration,
    offset : view.offset + y * view.bytes
  };
}

// Returns the visible part of a buffer, at least a hair in each direction.
function getRectangle(buffer) {
  const left = Math.max(toX(buffer.lower), area.x);
  const right = Math.min(toX(buffer.upper), area.x + area.width);
  const top = Math.max(toY(buffer.offset + buffer.size), area.y);
  const bottom = Math.min(toY(buffer.offset), area.y + area.height);
  if (right < left || bottom < top || buffer.size === 0)
    return null;
  return [
    left, top, Math.max(right - left, 0.5), Math.max(bottom - top, 0.5)
  ];
}

function drawBuffers() {
  pen.strokeStyle = "#fff";
  pen.lineWidth = 0.5;
  pen.textAlign = "left";
  for (const buffer of buffers) {
    const rectangle = getRectangle(buffer);
    if (!rectangle)
      continue;
    const [x, y, width, height] = rectangle;
    pen.fillStyle = buffer.color;
    pen.fillRect(x, y, width, height);
    if (width > 4 && height > 4)
      pen.strokeRect(x, y, width, height);
    if (height > 14 && width > 30 &&
        width > pen.measureText(buffer.name).width + 6) {
      pen.fillStyle = "#1c2430";
      pen.fillText(buffer.name, x + 3, y + height / 2);
    }
  }
}

// Steps within one pixel become one stroke, or a long curve is slow to draw.
function drawLoad() {
  pen.beginPath();
  let column = area.x - 1, last = 0, low = 0, high = 0;
  const flush = (next) => {
    for (const load of [low, high, last])
      pen.lineTo(column, toY(load));
    pen.lineTo(next, toY(last));
    column = next;
    low = high = last;
  };
  for (const [time, load] of arena.load) {
    const x = Math.min(Math.round(toX(time)), area.x + area.width + 1);
    if (x > column)
      flush(x);
    last = load;
    low = Math.min(low, load);
    high = Math.max(high, load);
  }
  flush(column);
  pen.strokeStyle = "#1c2430";
  pen.lineWidth = 1;
  pen.stroke();
}

function drawLevel(label, bytes, color, side) {
  const y = toY(bytes);
  pen.strokeStyle = pen.fillStyle = color;
  pen.setLineDash([ 6, 4 ]);
  pen.beginPath();
  pen.moveTo(area.x, y);
  pen.lineTo(area.x + area.width, y);
  pen.stroke();
  pen.setLineDash([]);
  pen.textAlign = side;
  pen.fillText(`${label} ${formatBytes(bytes)}`,
               side === "left" ? area.x + 4 : area.x + area.width - 4, y - 9);
}

function drawAxes() {
  pen.strokeStyle = pen.fillStyle = "#556070";
  pen.strokeRect(area.x, area.y, area.width, area.height);
  const forEachTick = (start, length, step, visit) => {
    step = Math.max(step, 1);
    const first = Math.ceil(start / step) * step;
    for (let tick = 0; tick < 20 && first + tick * step <= start + length;
         ++tick)
      visit(first + tick * step);
  };
  pen.textAlign = "right";
  forEachTick(view.offset, view.bytes,
              2 ** Math.ceil(Math.log2(view.bytes / 10)),
              (offset) => pen.fillText(formatBytes(offset, 6), area.x - 6,
                                       toY(offset)));
  pen.textAlign = "center";
  const decade = 10 ** Math.floor(Math.log10(view.duration / 8));
  const step =
      decade *
      [ 1, 2, 5, 10 ].find((factor) => decade * factor * 8.01 >= view.duration);
  forEachTick(view.time, view.duration, step,
              (time) => pen.fillText(formatTime(time), toX(time),
                                     area.y + area.height + 12));
  pen.fillText("time", area.x + area.width / 2, area.y + area.height + 30);
}

function draw() {
  isDrawPending = false;
  const {width, height} = canvas.getBoundingClientRect();
  canvas.width = width * devicePixelRatio;
  canvas.height = height * devicePixelRatio;
  pen.scale(devicePixelRatio, devicePixelRatio);
  pen.font = "12px system-ui, sans-serif";
  pen.textBaseline = "middle";
  area = {
    x : margin.left,
    y : margin.top,
    width : width - margin.left - margin.right,
    height : height - margin.top - margin.bottom
  };
  pen.save();
  pen.rect(area.x, area.y, area.width, area.height);
  pen.clip();
  drawBuffers();
  drawLoad();
  drawLevel("lower bound", arena.bound, "#17794a", "left");
  if (arena.capacity !== null)
    drawLevel("capacity", arena.capacity, "#c22d2d", "right");
  pen.restore();
  drawAxes();
}

function getWholeView() {
  const end = arena.load.length ? arena.load.at(-1)[0] : 1;
  // A distant capacity would flatten the plan; zooming out cannot reach it
  // either.
  const capacity = Math.min(arena.capacity ?? 0, 8 * arena.size);
  return {
    time : 0,
    duration : end,
    offset : 0,
    bytes : 1.08 * Math.max(arena.size, capacity, 1)
  };
}

function setView(next) {
  const whole = getWholeView();
  const clamp = (value, low, high) => Math.max(low, Math.min(value, high));
  const duration = clamp(next.duration, 1, whole.duration);
  const bytes = clamp(next.bytes, 1, whole.bytes);
  view = {
    time : clamp(next.time, 0, whole.duration - duration),
    offset : clamp(next.offset, 0, whole.bytes - bytes),
    duration,
    bytes
  };
  showDetails(null);
  if (!isDrawPending)
    requestAnimationFrame(draw);
  isDrawPending = true;
}

function showDetails(buffer, event) {
  const tip = byId("tip"), outline = byId("outline");
  const rectangle = buffer && getRectangle(buffer);
  tip.hidden = !buffer;
  outline.hidden = !rectangle;
  if (!buffer)
    return;
  tip.textContent = [
    buffer.name, buffer.location, `size ${formatExact(buffer.size)}`,
    `offset ${formatExact(buffer.offset)}`,
    `live [${formatTime(buffer.lower)}, ${formatTime(buffer.upper)})`
  ].filter(Boolean).join("\n");
  tip.style.left = tip.style.top = 0;
  tip.style.left =
      Math.min(event.clientX + 14, innerWidth - tip.offsetWidth - 4) + "px";
  tip.style.top =
      Math.min(event.clientY + 14, innerHeight - tip.offsetHeight - 4) + "px";
  ["left", "top", "width", "height"].forEach((side, at) => outline.style[side] =
                                                 (rectangle?.[at] ?? 0) + "px");
}

function listPeak(time, load) {
  const live = buffers.filter((buffer) => buffer.isAtPeak)
                   .sort((a, b) => b.size - a.size);
  byId("peak-title").textContent =
      `Peak: ${formatBytes(load)} at time ${formatTime(time)}`;
  const table = byId("peak");
  table.replaceChildren();
  for (const buffer of live.slice(0, maxPeakRows)) {
    const row = table.insertRow();
    row.insertCell().textContent = buffer.name;
    row.insertCell().textContent = formatBytes(buffer.size);
    row.onpointermove = (event) => showDetails(buffer, event);
  }
  if (live.length > maxPeakRows)
    table.insertRow().insertCell().textContent =
        `and ${live.length - maxPeakRows} smaller`;
}

function selectArena(index) {
  arena = arenas[index];
  const [time, load] = arena.load.reduce(
      (peak, step) => step[1] > peak[1] ? step : peak, [ 0, 0 ]);
  buffers = arena.buffers.map(
      ([ lower, upper, offset, size, name, location ], at) => {
        const isAtPeak = lower <= time && time < upper;
        const colors = isAtPeak ? oranges : blues;
        return {
          lower,
          upper,
          offset,
          size,
          name,
          location,
          isAtPeak,
          color : colors[at % colors.length]
        };
      });
  byId("summary").textContent =
      `${buffers.length.toLocaleString("en-US")} buffers in ${
          formatExact(arena.size)}; ${arena.status}` +
      (arena.capacity === null ? ""
                               : `; capacity ${formatExact(arena.capacity)}`);
  listPeak(time, load);
  setView(getWholeView());
  draw();
}

function zoom(event) {
  event.preventDefault();
  const point = getPoint(event);
  const factor = Math.exp(Math.sign(event.deltaY || event.deltaX) * 0.25);
  const across = event.altKey ? 1 : factor, up = event.shiftKey ? 1 : factor;
  setView({
    time : point.time - (point.time - view.time) * across,
    duration : view.duration * across,
    offset : point.offset - (point.offset - view.offset) * up,
    bytes : view.bytes * up
  });
}

function movePointer(event) {
  const {time, offset} = getPoint(event);
  if (drag && event.buttons) {
    setView({
      ...view,
      time : view.time + drag.time - time,
      offset : view.offset + drag.offset - offset
    });
    return;
  }
  showDetails(buffers.find((buffer) => buffer.lower <= time &&
                                       time < buffer.upper &&
                                       buffer.offset <= offset &&
                                       offset < buffer.offset + buffer.size),
              event);
}

function start() {
  if (arenas.length === 0) {
    byId("summary").textContent = "Nothing was planned.";
    return;
  }
  arenas.forEach(({title}) => byId("arena").add(new Option(title)));
  byId("arena").onchange = (event) => selectArena(event.target.selectedIndex);
  byId("reset").onclick = canvas.ondblclick = () => setView(getWholeView());
  canvas.addEventListener("wheel", zoom, {passive : false});
  canvas.onpointerdown = (event) => drag = getPoint(event);
  canvas.onpointermove = movePointer;
  canvas.onpointerleave = byId("peak").onpointerleave = () =>
      showDetails(drag = null);
  addEventListener("resize", () => setView(view));
  selectArena(arenas.reduce(
      (best, {size}, at) => size > arenas[best].size ? at : best, 0));
  byId("arena").selectedIndex = arenas.indexOf(arena);
}

start();
