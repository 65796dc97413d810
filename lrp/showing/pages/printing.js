// Prepares a page for paper, on which nothing can be scrolled. base.css has the rest.

/** Tell the style sheet how many ems each table needs, so that a wide one is set in smaller type. */
function measureTables() {
  for (const table of document.querySelectorAll(".scrolling > table")) {
    table.style.width = "min-content";
    const ems = table.offsetWidth / parseFloat(getComputedStyle(table).fontSize);
    table.style.width = "";
    table.style.setProperty("--ems", Math.max(1, ems));
  }
}

addEventListener("beforeprint", measureTables);
