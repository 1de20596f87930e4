// Runs once inside each explorer, and shows the frame that its sliders select.
(() => {
  const root = document.currentScript.closest(".ld-explorer");
  const { texts, fragments, frames } = JSON.parse(
    root.querySelector('script[type="application/json"]').textContent,
  );
  const inputs = [...root.querySelectorAll('input[type="range"]')];
  const frame = root.querySelector(".ld-frame");

  function redraw() {
    // Frames are listed with the last slider varying fastest.
    let index = 0;
    inputs.forEach((input, k) => {
      const text = texts[k][input.valueAsNumber];
      input.setAttribute("aria-valuetext", text);
      input.nextElementSibling.textContent = text;
      index = index * texts[k].length + input.valueAsNumber;
    });
    frame.closest(".ld-veil")?.setAttribute("open", "");
    frame.innerHTML = frames[index].map((k) => fragments[k]).join("");
    // Screen readers announce changes only in an element that stays in the page.
    const notes = [...frame.querySelectorAll(".ld-note, .ld-off")];
    root.querySelector(".ld-status").textContent = notes.map((n) => n.textContent).join(". ");
  }

  for (const input of inputs) {
    input.disabled = false;
    input.addEventListener("input", redraw);
  }
})();
