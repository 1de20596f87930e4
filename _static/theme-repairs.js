// Faults of the theme and of its extensions.

// sphinx-togglebutton finds a solution's button only from a click on the bare title
// bar. From a click on its words, it toggles whichever solution was used last.
document.addEventListener(
  "click",
  (event) => {
    const title = event.target.closest(".admonition.toggle > .admonition-title");
    const button = title?.querySelector(".toggle-button");
    if (!button || event.target === button) return;
    event.preventDefault();
    event.stopPropagation();
    button.click();
  },
  { capture: true },
);

// On a phone the contents are a drawer, which would go on covering the section chosen.
document.addEventListener("click", (event) => {
  event.target.closest("dialog a[href]")?.closest("dialog").close();
});

// Paper is white, whatever the screen's theme.
(() => {
  const root = document.documentElement;
  let onScreen = null;

  function usePaper(printing) {
    if (printing) {
      onScreen ??= root.dataset.theme;
      root.dataset.theme = "light";
    } else if (onScreen) {
      root.dataset.theme = onScreen;
      onScreen = null;
    }
  }

  addEventListener("beforeprint", () => usePaper(true));
  addEventListener("afterprint", () => usePaper(false));
  matchMedia("print").addEventListener("change", (query) => usePaper(query.matches));
})();
