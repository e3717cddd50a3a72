for (const figure of document.querySelectorAll(".slider")) {
  const steps = JSON.parse(figure.querySelector("script").textContent);
  const input = figure.querySelector("input");
  const hinges = figure.querySelector(".hinges");

  const hinge = ([cx, cy, fill]) => {
    const circle = document.createElementNS(hinges.namespaceURI, "circle");
    for (const [name, value] of Object.entries({ cx, cy, fill, r: input.dataset.radius })) {
      circle.setAttribute(name, value);
    }
    return circle;
  };

  input.addEventListener("input", () => {
    const step = steps[input.value];
    figure.querySelector(".moved").setAttribute("d", step.frame);
    figure.querySelector("output").textContent = step.text;
    hinges.replaceChildren(...step.hinges.map(hinge));
    const [left, top] = step.cursor;
    Object.assign(figure.querySelector(".cursor").style, { left: `${left}%`, top: `${top}%` });
  });
}
