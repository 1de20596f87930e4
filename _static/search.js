// The search page: it lists the ledger's verdicts too, and its excerpts are prose.
(() => {
  const MOST_VERDICTS = 25;
  const NUMBER = /\d+\/\d+|\d*\.\d+|\d+/g;
  const wordsOf = (text) => text.toLowerCase().match(/\p{L}+/gu) ?? [];
  const numbersOf = (text) => text.match(NUMBER) ?? [];

  // 0.9355 is also typed as .9355, and a paper may print it as 0.93550.
  const isPrinted = (typed, entry) =>
    numbersOf(entry.printed ?? "").some(
      (printed) =>
        (printed === typed || Number(printed) === Number(typed)) &&
        // A formula is full of small whole numbers that nobody looks up.
        (entry.kind === "cell" || /[./]/.test(printed)),
    );

  // Leave out what a citation has and the ledger has not, and read 0,9355 as 0.9355.
  const plain = (query) =>
    query
      .replace(/\bet al\b|(?<![\d.,])\(?(19|20)\d\d\b\)?(?![.,]\d)/gi, " ")
      .replace(/\b(eq[ns]?|formula)\b\.?/gi, "equation ")
      .replace(/(\d),(?=\d)/g, "$1.");

  // 0 for no match, 1 for a printed number, and 2 for a label such as "Sirisha (3.2)".
  function score(query, entry) {
    const known = wordsOf(`${entry.paper} ${entry.item}`);
    if (!wordsOf(query).every((word) => known.some((k) => k.startsWith(word)))) return 0;
    const labels = query.match(/\([\d.]+\)/g) ?? [];
    if (!labels.every((label) => entry.item.includes(label))) return 0;
    const others = numbersOf(query).filter((n) => !numbersOf(entry.item).includes(n));
    if (others.length === 0) return entry.kind === "cell" ? 0 : 2;
    return others.every((number) => isPrinted(number, entry)) ? 1 : 0;
  }

  function element(name, ...children) {
    const made = document.createElement(name);
    made.append(...children);
    return made;
  }

  function listed(entry, page) {
    const link = element("a", `${entry.paper}: ${entry.item}`);
    link.href = `${page}#${entry.anchor}`;
    return element("li", link, " ", element("b", entry.verdict), element("p", entry.about));
  }

  window.showVerdicts = ({ page, entries }) => {
    const query = plain(new URLSearchParams(location.search).get("q"));
    if (!/[\p{L}\d]/u.test(query)) return;
    const found = [2, 1].flatMap((rank) => entries.filter((e) => score(query, e) === rank));
    if (found.length === 0) return;
    const items = found.slice(0, MOST_VERDICTS).map((entry) => listed(entry, page));
    const section = element("section", element("h2", "In the ledger"), element("ul", ...items));
    section.className = "ld-verdicts";
    if (found.length > items.length) {
      const advice = "Add an author's name or a table's number to see fewer.";
      section.append(element("p", `These are ${items.length} of ${found.length}. ${advice}`));
    }
    // Words alone are more likely to be a topic of the book than an item of a paper.
    const results = document.querySelector("#search-results");
    if (/\d/.test(query)) results.prepend(section);
    else results.append(section);
  };

  // A formula is kept if it can be read without typesetting.
  function plainMaths(tex) {
    const greek = (command, name) => {
      const letter = new DOMParser().parseFromString(`&${name};`, "text/html").body.textContent;
      return /^\p{Script=Greek}$/u.test(letter) ? letter : command;
    };
    const text = tex.trim().slice(2, -2).replace(/\\([a-z]+)/gi, greek);
    return /[\\{}^_]/.test(text) ? "…" : text;
  }

  function prose(html, anchor) {
    const page = new DOMParser().parseFromString(html, "text/html");
    const notProse = `script, style, .headerlink, .cell, .highlight, div.math,
      .toctree-wrapper, .ld-moved, .ld-proof > summary`;
    const part = (anchor && page.getElementById(anchor.slice(1))) || page.querySelector("article");
    // A caption is the prose of its cell.
    for (const caption of page.querySelectorAll(".cell figcaption")) {
      caption.closest(".cell").before(caption);
    }
    // A name in the API has its anchor on its signature, and its words in what follows.
    const text = part.matches("dt") ? part.nextElementSibling : part;
    for (const other of text.querySelectorAll(notProse)) other.replaceWith(" ");
    for (const maths of text.querySelectorAll(".math")) {
      maths.replaceWith(plainMaths(maths.textContent));
    }
    return text.textContent.replace(/\s+/g, " ") || " ";  // Sphinx fails on an empty excerpt.
  }

  document.addEventListener("DOMContentLoaded", () => {
    if (!document.querySelector("#search-results") || !location.search.includes("q=")) return;
    Search.htmlToText = prose;
    document.head.append(Object.assign(element("script"), { src: "verdicts.js" }));
  });
})();
