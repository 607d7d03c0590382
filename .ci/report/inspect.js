// Runs inside a report, and returns the number of figures and a line for each fault in the layout.
(() => {
  const faults = [];
  const figures = [...document.querySelectorAll("figure")];
  if (document.documentElement.scrollWidth > innerWidth) faults.push("the page is wider than the window");
  if (document.querySelector("script, img, iframe, object, b")) faults.push("a name has become markup");
  const ids = [...document.querySelectorAll("[id]")].map(element => element.id);
  if (new Set(ids).size < ids.length) faults.push("an id is used twice");

  for (const figure of figures) {
    const fault = text => faults.push(`${figure.id}: ${text}`);
    const svg = figure.querySelector("svg"), frame = svg.getBoundingClientRect();
    if (frame.width < 250 || frame.height < 50) fault("it is too small to read");
    if (/NaN|Infinity/.test([...svg.querySelectorAll("path, circle")].map(shape => shape.outerHTML).join())) fault("a coordinate is not finite");

    // Data are drawn inside a clip; axes and legends are not.
    const isInside = shape => {
      const box = shape.getBoundingClientRect();
      return box.width + box.height > 2 && box.right > frame.left && box.left < frame.right && box.bottom > frame.top && box.top < frame.bottom;
    };
    if (![...svg.querySelectorAll("[clip-path] [clip-path] :is(path, circle)")].some(isInside)) fault("nothing is drawn");

    const labels = [...svg.querySelectorAll("text")].map(text => ({ text: text.textContent, box: text.getBoundingClientRect() }));
    if (labels.length < 4) fault("it has no labels");
    labels.forEach(({ text, box }, i) => {
      if (box.left < frame.left - 0.5 || box.right > frame.right + 0.5 || box.top < frame.top - 0.5 || box.bottom > frame.bottom + 0.5) fault(`"${text}" is clipped`);
      for (const other of labels.slice(0, i)) {
        const across = Math.min(box.right, other.box.right) - Math.max(box.left, other.box.left);
        const down = Math.min(box.bottom, other.box.bottom) - Math.max(box.top, other.box.top);
        if (across > 1.5 && down > 1.5) fault(`"${text}" overlaps "${other.text}"`);
      }
    });
  }
  return { figures: figures.length, faults };
})()
