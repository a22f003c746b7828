"""LaTeX, whole or as a table in a text file. Nothing is run, and no other file is opened."""

import re
from collections.abc import Sequence
from dataclasses import dataclass, field

from rfsym.review.readers import limits
from rfsym.review.readers.builder import ReportBuilder
from rfsym.review.readers.characters import squeezed
from rfsym.review.readers.source import SourceCell, SourceWriter
from rfsym.review.report import Line

_TOKEN = re.compile(
    r"\\(?:begin|end) ?\{[A-Za-z*]{1,30}\}|\\[A-Za-z]{1,40}\*?|\\.|\$\$|[{}$&~\[\]\n]|[^\\{}$&~\[\]\n]+|.", re.S
)
_COMMENT = re.compile(r"(\\.)|%.*")
_DEFINITION = re.compile(
    r"\\(?:(?:re)?newcommand\*?|providecommand|def) ?\{?(\\[A-Za-z]{1,40})\}? ?"
    r"\{((?:[^{}\n]|\{[^{}\n]{0,80}\}){0,200})\}"
)
_TABLES = {"tabular": 1, "longtable": 1, "tabular*": 2, "tabularx": 2, "tabulary": 2, "tblr": 1}
_DISPLAYS = frozenset(["equation", "align", "gather", "multline", "eqnarray", "displaymath", "math", "flalign"])
_MATH_ENDS = {"$": "$", "$$": "$$", r"\(": r"\)", r"\[": r"\]"}
_HEADINGS = frozenset(["title", "chapter", "section", "subsection", "subsubsection", "paragraph", "caption"])
_SKIPPED_ARGUMENTS = {
    **dict.fromkeys(["label", "cline", "cmidrule", "hhline", "vspace", "hspace", "usepackage", "documentclass"], 1),
    **dict.fromkeys(["rowcolor", "cellcolor", "color", "textcolor", "pagestyle", "thispagestyle", "sisetup"], 1),
    **dict.fromkeys(["ref", "eqref", "cite", "href", "parbox", "rotatebox", "scalebox", "noalign", "phantom"], 1),
    **dict.fromkeys(["setlength", "setcounter", "resizebox", "rule", "newcommand", "renewcommand", "addtolength"], 2),
}
_CHARACTERS = {
    "S": "§", "textmu": "µ", "textpm": "±", "texttimes": "×", "textdegree": "°", "textless": "<", "textgreater": ">",
    "textminus": "−", "textendash": "–", "textemdash": "—", "ldots": "…", "textasciitilde": "~", "quad": " ",
    "qquad": " ", "texttwosuperior": "²", "textperiodcentered": "·", "textasciicircum": "^", "textbackslash": "\\",
    "pm": "±", "times": "×", "le": "≤", "leq": "≤", "ge": "≥", "geq": "≥", "pi": "π", "mu": "µ", "lambda": "λ",
    "sim": "~", "cdot": "·", "approx": "≈", "textbar": "|", "textunderscore": "_",
}  # fmt: skip
_UNITS = {
    "milli": "m", "centi": "c", "micro": "µ", "kilo": "k", "mega": "M", "giga": "G", "nano": "n", "watt": "W",
    "meter": "m", "metre": "m", "hertz": "Hz", "volt": "V", "ampere": "A", "gram": "g", "kilogram": "kg", "per": "/",
    "decibel": "dB", "percent": "%", "squared": "^{2}", "second": "s", "minute": "min", "ohm": "Ω", "tesla": "T",
}  # fmt: skip
_QUANTITY = re.compile(
    r"\\(SI|qty|SIrange|qtyrange|si|unit|num)(?:\[[^\]\n]{0,80}\])?((?:\{(?:[^{}\n]|\{[^{}\n]{0,9}\}){0,80}\}){1,3})"
)
_PLAIN_MATH = re.compile(
    r"(?:[-+<>\d., ]|\\(?:pm|times|leq?|geq?|sim|mu|%)(?![A-Za-z])|\{,\}|[\^_](?:\{[-\d.]{1,8}\}|\d))*"
)


def add_latex(lines: Sequence[Line], builder: ReportBuilder, *, shown: bool) -> None:
    """Add source lines. `shown` says that they are among the report's lines already."""
    # In extracted text a bare per cent sign is a unit, not the start of a comment.
    source = "\n".join((line.text if shown else _COMMENT.sub(r"\1", line.text)).strip() for line in lines)
    preamble, begins, body = _expanded(source).partition("\\begin{document}")
    source = "\n" * preamble.count("\n") + body.partition("\\end{document}")[0] if begins else preamble
    _Reader(_TOKEN.findall(_QUANTITY.sub(_quantity, source))[::-1], SourceWriter(lines, builder, shown)).read()


def _expanded(source: str) -> str:
    """With the commands that take no argument replaced, as reports keep their figures in those."""
    macros = {found[1]: found[2] for found in _DEFINITION.finditer(source) if "#" not in found[2]}
    source = _DEFINITION.sub("", source)
    budget = limits.TEXT_BYTES // 10

    def meaning(command: re.Match[str]) -> str:
        nonlocal budget
        budget -= len(macros.get(command[1], ""))
        if budget < 0:
            raise limits.beyond("characters from LaTeX macros", limits.TEXT_BYTES // 10)
        return macros.get(command[1], command[0])

    for _ in range(3 if macros else 0):
        source = re.sub(r"(\\[A-Za-z]+)(?:\{\})?", meaning, source)
    return source


def _quantity(command: re.Match[str]) -> str:
    """A quantity of the siunitx package, as it prints."""
    parts = re.findall(r"\{((?:[^{}]|\{[^{}]*\})*)\}", command[2])
    if command[1] == "num":
        return "".join(parts)
    unit = re.sub(r"\\square *((?:\\(?:centi|milli) *)?\\\w+)", r"\1\\squared", parts[-1])
    unit = re.sub(r"\\([A-Za-z]+) *", lambda name: _UNITS.get(name[1], name[1]), unit).replace("%", r"\%")
    return f"{'–'.join(parts[:-1])} {unit}".strip()


def delimited(tex: str) -> str:
    """Mathematics between dollar signs, unless it is only a number or a sign set in that font."""
    tex = squeezed(re.sub(r"\\(?:label|tag)\{[^{}]{0,80}\}|\\nonumber|\\notag", "", tex))
    if len(tex) > 200 or not _PLAIN_MATH.fullmatch(tex):
        return f"${tex}$"
    tex = re.sub(r"\\([a-z]+|%)", lambda name: _CHARACTERS.get(name[1], name[1]), tex).replace("{,}", ",")
    return re.sub(r"([\^_])(\d)", r"\1{\2}", tex)


@dataclass
class _Reader:
    tokens: list[str]
    """Those still to come, the next one last."""
    writer: SourceWriter
    line: int = 0
    groups: list[str] = field(default_factory=list)
    """What each open brace stands for."""
    tables: int = 0
    covered: dict[int, int] = field(default_factory=dict)
    """For each column, the last row of the table that a \\multirow covers there."""
    row: int = 0
    column: int = 0

    def read(self) -> None:
        while self.tokens:
            token = self._next()
            if token in _MATH_ENDS:
                line = self.line
                self.writer.add(delimited(self._until(_MATH_ENDS[token])), line)
            elif token.startswith(("\\begin", "\\end")) and token.endswith("}"):
                self._environment(token[token.index("{") + 1 : -1], opens=token.startswith("\\begin"))
            elif token in ("\\\\", "\\tabularnewline", "\\newline"):
                self._argument("[", "]")
                self._next_row() if self._in_row() and token != "\\newline" else self.writer.end_line()
            elif token.startswith("\\"):
                self._command(token[1:].removesuffix("*"))
            else:
                self._text(token)
        self.writer.finish()

    def _next(self) -> str:
        token = self.tokens.pop()
        self.line += token.count("\n")
        return token

    def _in_row(self) -> bool:
        # A table within a cell only stacks that cell's lines.
        return self.tables == 1 and (not self.groups or self.groups[-1] == "table")

    def _text(self, token: str) -> None:
        if token == "{":
            self._open("")
        elif token == "}":
            closing = self.groups.pop() if self.groups and self.groups[-1] != "table" else ""
            self.writer.end_paragraph() if closing == "heading" else self.writer.add(closing, self.line)
        elif token == "&" and self._in_row():
            self._next_cell()
        elif token == "\n" and self.tokens[-1:] == ["\n"]:
            self.writer.end_paragraph()
        elif token == "\n":
            self.writer.end_line()
        elif token.endswith(("^", "_")) and self.tokens and self.tokens[-1] == "{":
            self._next()
            self.writer.add(f"{token}{{", self.line)
            self._open("}")
        else:
            text = " " if token in "~&" else token.replace("---", "—").replace("--", "–")
            self.writer.add(text, self.line)

    def _open(self, meaning: str) -> None:
        if len(self.groups) >= limits.NESTING:
            raise limits.too_deep()
        self.groups.append(meaning)

    def _until(self, end: str) -> str:
        """Mathematics up to its end. If that is missing, the paragraph's end closes it."""
        parts: list[str] = []
        while self.tokens and (token := self._next()).replace(" ", "") != end:
            if token == "\n" and parts and parts[-1] == "\n":
                break
            parts.append(token)
        return "".join(parts)

    def _argument(self, opening: str = "{", closing: str = "}") -> str:
        if len(self.tokens) > 1 and self.tokens[-1] == " " and self.tokens[-2] == opening:
            self._next()
        if not self.tokens or self.tokens[-1] != opening:
            return ""
        depth, parts = 0, []
        while self.tokens:
            parts.append(token := self._next())
            depth += (token == opening) - (token == closing)
            if not depth:
                break
        return "".join(parts[1:-1])

    def _count(self) -> int:
        digits = re.fullmatch(r" *(\d{1,9}) *", self._argument())
        return max(int(digits[1]), 1) if digits else 1

    def _command(self, name: str) -> None:
        writer = self.writer
        if name in _CHARACTERS:
            writer.add(_CHARACTERS[name], self.line)
            if name == "textmu" and self.tokens and self.tokens[-1].startswith(" "):
                self.tokens[-1] = self.tokens[-1][1:] or " "
        elif not name.isalpha():
            writer.add(name if name in "%&#_{}" else " " if name in ",;: \n" else "", self.line)
        elif name in ("textsuperscript", "textsubscript") and self.tokens:
            self.tokens.append("^" if name == "textsuperscript" else "_")
        elif name == "ensuremath":
            writer.add(delimited(self._argument()), self.line)
        elif name == "multicolumn" and writer.cell:
            writer.cell.column_span = self._count()
            self._argument()
        elif name == "multirow" and writer.cell:
            self._argument("[", "]")
            writer.cell.row_span = self._count()
            self._next() if self.tokens[-1:] == ["*"] else self._argument()
        elif name in ("input", "include", "includegraphics"):
            self._argument("[", "]")
            self._argument()
            writer.builder.note("The report includes other files or pictures, which were not read.")
        elif name in _HEADINGS and self.tokens and self.tokens[-1] == "{":
            self._next()
            writer.end_paragraph()
            self._open("heading")
        elif name in ("item", "par"):
            writer.end_line()
        else:
            if name == "cmidrule" and self.tokens and self.tokens[-1].startswith("("):
                self._next()
            if name in _SKIPPED_ARGUMENTS or name in ("makecell", "shortstack", "addlinespace", "toprule", "midrule"):
                self._argument("[", "]")
            for _ in range(_SKIPPED_ARGUMENTS.get(name, 0)):
                self._argument()
                if name.endswith("command"):
                    self._argument("[", "]")

    def _environment(self, name: str, *, opens: bool) -> None:
        if name in _TABLES and opens:
            self._argument("[", "]")
            for _ in range(_TABLES[name]):
                self._argument()
            self._open("table")
            self.tables += 1
            if self.tables == 1:
                self.writer.open_table()
                self.covered, self.row = {}, -1
                self._next_row()
        elif name in _TABLES and self.tables:
            while self.groups.pop() != "table":
                pass
            self.tables -= 1
            if not self.tables:
                self.writer.close_table()
        elif name.removesuffix("*") in _DISPLAYS and opens:
            self._display(name)
        else:
            if opens:
                self._argument("[", "]")
            if opens and name == "minipage":
                self._argument()
            self.writer.end_paragraph()

    def _display(self, name: str) -> None:
        line = self.line
        tex = self._until(f"\\end{{{name}}}")
        tex = re.sub(r"\\(?:begin|end)\{(?:split|aligned|gathered)\}", "", tex)
        for row in [tex] if "\\begin" in tex else tex.split("\\\\"):
            self.writer.end_line()
            equation = row if "\\begin" in tex else row.replace("&", "")
            blank = len(row) - len(row.lstrip())
            self.writer.add(delimited(equation), line + row.count("\n", 0, blank))
            line += row.count("\n")
        self.writer.end_line()

    def _next_row(self) -> None:
        self._note_cover()
        self.row, self.column = self.row + 1, 0
        self.writer.open_row()
        self._open_cell()

    def _next_cell(self) -> None:
        self._note_cover()
        self.column += self.writer.cell.column_span if self.writer.cell else 1
        self._open_cell()

    def _note_cover(self) -> None:
        cell = self.writer.cell
        if cell and cell.row_span > 1:
            self.covered[self.column] = self.row + cell.row_span - 1

    def _open_cell(self) -> None:
        # Unlike HTML, LaTeX keeps an empty cell under a \multirow.
        under = self.covered.get(self.column, -1) >= self.row
        self.writer.open_cell(SourceCell(placeholder=under))
