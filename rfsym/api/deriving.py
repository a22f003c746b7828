"""`rfsym.derivation`: a derivation whose every step has been checked, and which can write itself as a document."""

import os
from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from pathlib import Path
from typing import Any

from rfsym.core.derivation import Derivation
from rfsym.errors import FileError, RfsymError, quoted, visible
from rfsym.files import check_writable, read_bytes, write_whole
from rfsym.proof.derivations import checked
from rfsym.proof.modules import Module, declared_in
from rfsym.proof.result import Proof
from rfsym.rules import derivations as catalogue

_LARGEST_INDEX = 10**7  # bytes


@dataclass(frozen=True, eq=False, repr=False)
class CheckedDerivation:
    """`str()` gives it as plain text. `proofs` has one proof for each step."""

    declaration: Derivation
    proofs: tuple[Proof, ...]

    @property
    def id(self) -> str:
        return self.declaration.id

    @property
    def title(self) -> str:
        return self.declaration.title

    def latex(self) -> str:
        """The equations alone, as LaTeX mathematics. `write` gives a whole document."""
        return self.declaration.latex()

    def to_dict(self) -> dict[str, Any]:
        data = self.declaration.to_dict()
        steps = zip(data["steps"], self.proofs, strict=True)
        return data | {"steps": [step | {"method": proof.method, "holds": proof.holds} for step, proof in steps]}

    def write(self, *paths: str | os.PathLike[str], fragment: bool = False) -> tuple[str, ...]:
        """Write it to each path, in the format of its ending: all of the files, or none.

        `fragment` makes a .tex file a part to include. Returns warnings, such as that a format cannot show a character.
        """
        from rfsym.documents.derivation import render
        from rfsym.documents.writers import ENDINGS

        outputs = [Path(path) for path in paths]
        for path in outputs:
            if path.suffix.lower() not in ENDINGS:
                raise FileError(f"{visible(str(path))}: no format has this ending. Use one of {', '.join(ENDINGS)}.")
        check_writable(outputs)
        rendered = {
            path: render(self.declaration, path.suffix.lower(), fragment=fragment and path.suffix.lower() == ".tex")
            for path in outputs
        }
        write_whole({path: document.content for path, document in rendered.items()})
        return tuple(dict.fromkeys(warning for document in rendered.values() for warning in document.warnings))

    def _repr_markdown_(self) -> str:
        return self.declaration._repr_markdown_()

    def _repr_latex_(self) -> str:
        return f"$${self.latex()}$$"

    def __str__(self) -> str:
        return self.declaration.text()

    def __repr__(self) -> str:
        return f"<Derivation {self.id}: {len(self.proofs)} steps, each checked>"


def available(modules: Sequence[Module] = ()) -> Mapping[str, Derivation]:
    """The derivations of the catalogue, or else those that users' modules declare."""
    if not modules:
        return catalogue.derivations()
    if found := {id: declared for id, declared in declared_in(modules).items() if isinstance(declared, Derivation)}:
        return found
    raise RfsymError(f"{quoted(modules[0])} declares no derivation. Give a Derivation a name at its top level.")


def derivation(id: str | Derivation, /, *, module: Module | None = None) -> CheckedDerivation:
    """The derivation with this id, in the catalogue or in your `module`, or one that you declared.

    A step that is wrong raises a DeclarationError.
    """
    declared = id if isinstance(id, Derivation) else catalogue.derivation(id, available([module] if module else []))
    return CheckedDerivation(declared, checked(declared))


def write_all(folder: Path) -> list[Path]:
    """Write each derivation of the catalogue into a folder as LaTeX, with an index."""
    from rfsym.documents.derivation import INDEX, collection, is_index

    index = folder / INDEX
    if index.is_file() and not is_index(read_bytes(index, most=_LARGEST_INDEX)):
        raise FileError(f"{visible(str(index))}: it is there, and is not an index of derivations. Name another folder.")
    files = {folder / name: content for name, content in collection(catalogue.derivations().values()).items()}
    try:
        folder.mkdir(exist_ok=True)
    except OSError as error:
        raise FileError(f"{visible(str(folder))}: the folder cannot be made: {error.strerror}. Name another.") from None
    write_whole(files)
    return list(files)
