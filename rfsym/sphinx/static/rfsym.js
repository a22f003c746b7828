/* Builds the calculators, and the buttons that copy code. The arithmetic is in rfsym-formulas.js. */
(() => {
  "use strict";

  const MOST_DIGITS = 15; // that a float keeps, so that no input is rounded across a boundary
  const NOISE = 1e-12; // nearer to its limit than this, floats cannot judge a sum

  let count = 0; // of the elements that need an id

  function element(tag, attributes = {}, ...children) {
    const made = document.createElement(tag);
    Object.entries(attributes).forEach(([name, value]) => made.setAttribute(name, value));
    made.append(...children);
    return made;
  }

  function choice(label, values, chosen, words = (value) => value) {
    const options = values.map((value) => element("option", { value }, words(value)));
    const select = element("select", { "aria-label": label }, ...options);
    select.value = chosen;
    return select;
  }

  const suffix = (unit) => (unit === "1" || unit === "numeric" ? "" : ` ${unit}`);

  /** A list of units, and what stands for it in the page. A single unit is no choice. */
  function unitChoice(symbol, chosen) {
    const select = choice(`Unit of ${symbol.name}`, symbol.units, chosen, (unit) => (unit === "1" ? "ratio" : unit));
    return [select, symbol.units.length > 1 ? select : element("span", {}, suffix(symbol.unit))];
  }

  function notation(symbol) {
    const [base, ...below] = symbol.split("_");
    return element("var", {}, base, element("sub", {}, below.join(",")));
  }

  /** A number as people type it. As in rfsym, a comma that could mean two things is refused. */
  function readNumber(typed) {
    let text = typed.trim().replace(/[−–]/g, "-");
    if (!text) throw new RangeError("Give a number.");
    if (/^[-+]?[1-9]\d{0,2},\d{3}(e|$)/i.test(text)) {
      const readings = `${text.replace(",", "")} or ${text.replace(",", ".")}`;
      throw new RangeError(`"${text}" is ambiguous: the comma could mark thousands or decimals. Write ${readings}.`);
    }
    const grouped = /^[-+]?[1-9]\d{0,2}(,\d{3})+(\.\d+)?$/.test(text);
    text = grouped ? text.replaceAll(",", "") : text.replace(",", ".");
    const found = /^[-+]?(\d+\.?\d*|\.\d+)(e[-+]?\d+)?$/i.exec(text);
    if (!found) throw new RangeError(`"${typed}" is not a number. Give one number, without its unit.`);
    const digits = found[1].replace(".", "").replace(/^0+|0+$/g, "");
    if (digits.length > MOST_DIGITS) throw new RangeError(`"${typed}" has more than ${MOST_DIGITS} digits. Round it.`);
    const value = Number(text);
    if (!Number.isFinite(value) || (digits && !value)) throw new RangeError(`"${typed}" has an absurd exponent.`);
    return value;
  }

  /** As rfsym prints it: so many significant figures with ties going up, and whole digits never rounded away. */
  function significant(value, digits) {
    const clean = Number(value.toPrecision(MOST_DIGITS - 1));
    const round = (figures) => Number((clean * (1 + 4 * Number.EPSILON)).toPrecision(figures));
    const exponent = Number(round(digits).toExponential().split("e")[1]);
    if (exponent < -5 || exponent > 8) {
      return round(digits).toExponential(round(digits) === clean ? undefined : digits - 1).replace("e+", "e");
    }
    const figures = Math.max(digits, exponent + 1);
    return round(figures) === clean ? String(clean) : round(figures).toPrecision(figures);
  }

  /** With enough figures to show which side of 1 a ratio is on. */
  function againstOne(value, digits) {
    while (digits < MOST_DIGITS - 1 && Number(significant(value, digits)) === 1) digits += 1;
    return significant(value, digits);
  }

  function inputField(input) {
    const id = `rfsym-field-${(count += 1)}`;
    const about = { "aria-describedby": `${id}-hint`, autocomplete: "off", spellcheck: "false" };
    const box = element("input", { id, name: input.name, value: input.value, type: "text", ...about });
    const [unit, unitShown] = unitChoice(input, input.chosen);
    const hint = element("small", { id: `${id}-hint` }, input.range);
    const label = element("label", { for: id }, `${input.meaning} `, notation(input.symbol));
    return {
      input,
      box,
      node: element("div", { class: "rfsym-field" }, label, element("div", {}, box, unitShown), hint),
      typed: () => box.value.trim() + suffix(unit.value),
      read: () => rfsym.convert(readNumber(box.value), unit.value, input.unit),
    };
  }

  function optionField(option) {
    const select = choice(option.name, option.choices, option.choices[0]);
    select.id = `rfsym-field-${(count += 1)}`;
    select.name = option.name;
    const label = element("label", { for: select.id }, option.name[0].toUpperCase() + option.name.slice(1));
    return { select, node: element("div", { class: "rfsym-field" }, label, element("div", {}, select)) };
  }

  /** The fields of one formula. `value` gives its result, or throws and marks the field at fault. */
  function form(described) {
    const inputs = described.inputs.map(inputField);
    const options = described.options.map(optionField);

    function refuse(field, message) {
      field?.box.setAttribute("aria-invalid", "true");
      throw new RangeError(message);
    }

    function value() {
      const numbers = inputs.map((field) => {
        try {
          return field.read();
        } catch (error) {
          return refuse(field, `${field.input.meaning}: ${error.message}`);
        }
      });
      try {
        return rfsym.FORMULAS[described.id](...numbers, ...options.map((field) => field.select.value));
      } catch (error) {
        const field = inputs.find((row) => error.message.startsWith(`${row.input.name} = `));
        const named = () => `${field.input.meaning}: ${field.typed()}`;
        return refuse(field, field ? error.message.replace(/^\S+ = \S+/, named) : error.message);
      }
    }

    const fields = [...inputs, ...options].map((field) => field.node);
    return { node: element("div", { class: "rfsym-fields" }, ...fields), value };
  }

  /** The fields of a sum: any number of sources, each with one of the kinds of term. */
  function sources(data, changed) {
    const list = element("div");
    const add = element("button", { type: "button" }, "Add a source");
    const rows = new Map();

    function addSource(kind) {
      const kinds = choice("Kind of term", [...data.forms.keys()], kind, (index) => data.forms[index].title);
      const remove = element("button", { type: "button" }, "Remove");
      const row = { name: element("strong"), term: element("span"), form: form(data.forms[kind]) };
      const head = element("div", { class: "rfsym-source" }, row.name, data.forms[1] ? kinds : "", row.term, remove);
      const node = element("div", { role: "group" }, head, row.form.node);
      kinds.addEventListener("input", () => {
        row.form = form(data.forms[kinds.value]);
        node.lastChild.replaceWith(row.form.node);
      });
      remove.addEventListener("click", () => {
        rows.delete(node);
        node.remove();
        add.focus();
        changed();
      });
      rows.set(node, row);
      list.append(node);
    }

    function term(row) {
      try {
        const value = row.form.value();
        row.term.textContent = `adds ${significant(value, data.digits)}`;
        return value;
      } catch (error) {
        throw new RangeError(`${row.name.textContent}. ${error.message}`);
      }
    }

    function value() {
      const listed = [...rows.values()];
      listed.forEach((row, index) => {
        row.name.textContent = `Source ${index + 1}`;
        row.term.textContent = "";
      });
      return rfsym.FORMULAS[data.id](...listed.map(term));
    }

    data.sum.sources.forEach(addSource);
    add.addEventListener("click", () => {
      addSource(0);
      changed();
    });
    return { node: element("div", {}, list, add), value };
  }

  function verdict(sum, relation) {
    if (Math.abs(sum - 1) < NOISE) return 'The sum is on its limit, or too near to tell here. "rfsym evaluate" is exact.';
    if (sum > 1) return "The sum is over 1, and does not pass.";
    return `The sum is under 1, and passes${relation === "<" ? " (1 itself would not)" : ""}.`;
  }

  function calculator(place) {
    const data = JSON.parse(place.dataset.rfsym);
    const fields = data.sum ? sources(data, update) : form(data.forms[0]);
    const [unit, unitShown] = unitChoice(data.result, data.result.unit);
    const output = element("output");
    const message = element("p", { class: "rfsym-message", role: "status" });
    const caution = element("p", { class: "rfsym-standing" }, data.standing && `This formula is ${data.standing}.`);
    const answer = element("div", { class: "rfsym-answer" }, notation(data.result.symbol), "=", output, unitShown);

    function update() {
      place.querySelectorAll("[aria-invalid]").forEach((box) => box.removeAttribute("aria-invalid"));
      try {
        const value = rfsym.convert(fields.value(), data.result.unit, unit.value);
        output.textContent = (unit.value === "1" ? againstOne : significant)(value, data.digits);
        output.title = value;
        message.textContent = data.sum.relation ? verdict(value, data.sum.relation) : "";
        place.classList.remove("rfsym-refused");
      } catch (error) {
        output.textContent = "—";
        output.removeAttribute("title");
        message.textContent = error.message;
        place.classList.add("rfsym-refused");
      }
    }

    place.replaceChildren(element("p", { class: "rfsym-name" }, "Calculator"), fields.node, answer, message, caution);
    place.addEventListener("input", update);
    update();
  }

  function copyButton(listing) {
    const code = listing.querySelector("pre");
    const button = element("button", { type: "button" }, "Copy");
    button.addEventListener("click", async () => {
      try {
        await navigator.clipboard.writeText(code.textContent.trimEnd());
        button.textContent = "Copied";
        setTimeout(() => (button.textContent = "Copy"), 1500);
      } catch {
        getSelection().selectAllChildren(code); // without the right to the clipboard, ready for Ctrl+C
      }
    });
    listing.append(button);
  }

  document.querySelectorAll(".rfsym-calculator").forEach(calculator);
  document.querySelectorAll(".rfsym-copy").forEach(copyButton);
})();
