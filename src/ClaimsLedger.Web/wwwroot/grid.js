// Makes a table inside [data-grid] work as a spreadsheet does: arrow keys move between its cells, and a block can be pasted in.
(() => {
  "use strict";

  const controls = "input:not([type=hidden]), button:not(:disabled)";
  const moves = { ArrowUp: [-1, 0], ArrowDown: [1, 0], ArrowLeft: [0, -1], ArrowRight: [0, 1] };
  let lastCell;

  const gridOf = element => element.closest?.("[data-grid]");

  // The nearest control in a direction, past any cells that have none.
  function neighbour(control, [down, across]) {
    const cell = control.closest("td, th");
    const { rows } = cell.closest("table");
    let [row, column] = [cell.parentElement.rowIndex + down, cell.cellIndex + across];
    for (; rows[row]?.cells[column]; row += down, column += across) {
      const found = rows[row].cells[column].querySelector(controls);
      if (found) return found;
    }
    return undefined;
  }

  // Left and right belong to the text until the caret is at its edge.
  function staysInText(control, key) {
    if (control.tagName !== "INPUT" || control.selectionEnd - control.selectionStart === control.value.length) return false;
    return (key === "ArrowLeft" && control.selectionStart > 0) || (key === "ArrowRight" && control.selectionEnd < control.value.length);
  }

  document.addEventListener("focusin", ({ target }) => {
    if (!gridOf(target) || !target.matches(controls)) return;
    lastCell = target;
    target.select?.();
  });

  document.addEventListener("keydown", event => {
    const { target, key } = event;
    if (key === "Escape") target.closest?.("[data-returns]")?.querySelector("[data-cancel]").click();
    if (!gridOf(target) || !target.matches(controls) || event.shiftKey || event.altKey || staysInText(target, key)) return;

    const entersField = key === "Enter" && target.tagName === "INPUT";
    const next = entersField ? neighbour(target, moves.ArrowDown) ?? neighbour(target, moves.ArrowRight) : moves[key] && neighbour(target, moves[key]);
    if (!next) return;
    event.preventDefault();
    next.focus();
  });

  // A question that was asked about a cell hands the keyboard back to it.
  document.addEventListener("submit", ({ target }) => target.matches("[data-returns]") && lastCell?.focus());
  document.addEventListener("click", ({ target }) => target.matches?.("[data-cancel]") && lastCell?.focus());

  // A block goes to the server whole, as one edit. One cell is left to the browser.
  document.addEventListener("paste", event => {
    const { target } = event;
    const grid = gridOf(target);
    const block = event.clipboardData.getData("text").replace(/\r?\n$/, "").split(/\r?\n/).map(line => line.split("\t"));
    if (!grid || !target.dataset.key || target.readOnly || block.flat().length < 2) return;
    event.preventDefault();

    const fieldsOf = row => [...row.querySelectorAll("[data-key]")];
    const rows = [...grid.querySelectorAll("tr")].filter(row => fieldsOf(row).length > 0);
    const [top, left] = [rows.indexOf(target.closest("tr")), fieldsOf(target.closest("tr")).indexOf(target)];
    const lines = rows.length === 1 && block[0].length === 1 ? [block.flat()] : block;
    const cells = lines.flatMap((line, r) => line.map((text, c) => [rows[top + r] && fieldsOf(rows[top + r])[left + c]?.dataset.key, text]));
    if (cells.some(([key, text]) => !key && text !== "")) {
      target.setCustomValidity("The block that was pasted does not fit from this cell on, so nothing was changed.");
      target.reportValidity();
      target.addEventListener("blur", () => target.setCustomValidity(""), { once: true });
      return;
    }

    const post = grid.querySelector("[data-paste]");
    post.value = JSON.stringify(Object.fromEntries(cells.filter(([key]) => key)));
    post.dispatchEvent(new Event("change", { bubbles: true }));
  });
})();
