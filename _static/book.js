// What has to scroll sideways depends on the window's width and on MathJax, so it is
// found here. Such a box must be within reach of the keyboard.
document.addEventListener("DOMContentLoaded", async () => {
  await window.MathJax?.startup?.promise;
  await document.fonts.ready;
  const article = document.querySelector("article");
  const boxes = ".math, pre, .ld-table, .output, .pst-scrollable-table-container";

  function update() {
    // MathJax cannot break a formula in a sentence, so a long one gets its own line.
    for (const formula of article.querySelectorAll(":is(p, dd, li) > span.math")) {
      const width = formula.querySelector("mjx-math")?.offsetWidth;
      formula.classList.toggle("ld-long", width > formula.parentElement.clientWidth);
    }
    for (const box of article.querySelectorAll(boxes)) {
      // An italic letter may lean out of its box, which is no reason to scroll.
      const inLine = box.matches("span.math:not(.ld-long)");
      const scrolls = !inLine && box.scrollWidth > box.clientWidth;
      const isLong = box.querySelector("thead") && box.scrollHeight > box.clientHeight;
      box.classList.toggle("ld-scrolls", scrolls);
      if (scrolls || isLong) box.tabIndex = 0;
      else box.removeAttribute("tabindex");
    }
  }

  // MathJax makes each formula a stop for the Tab key, but a choice is one already.
  for (const formula of document.querySelectorAll("button mjx-container")) {
    formula.removeAttribute("tabindex");
  }

  // A verdict that the address names may be folded away, and far down its table.
  function showTarget() {
    const target = document.querySelector(".ld-table :target");
    target?.closest("details")?.setAttribute("open", "");
    target?.scrollIntoView({ block: "center", inline: "center", behavior: "instant" });
  }
  showTarget();
  addEventListener("hashchange", showTarget);

  // Opening a solution changes the article's size too.
  if (article) new ResizeObserver(() => requestAnimationFrame(update)).observe(article);
});
