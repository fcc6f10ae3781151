"""A header means a property whatever its case."""

from collections import defaultdict
from collections.abc import Collection

from dllite_asp.formats.dl.reader import DlInput
from dllite_asp.model.notation import Notation, local_name


def match_headers(
    sheets: Collection[DlInput], properties: Collection[str], notation: Notation
) -> None:
    """`properties` are those of the other inputs. A new header means the same in all `sheets`."""
    known, new = defaultdict(set), dict[str, str]()
    for name in properties:
        for form in {name.casefold(), local_name(name).casefold()}:
            known[form].add(name)
    for sheet in sorted(sheets, key=lambda each: each.label):
        tokens = sheet.entities
        headers = {atom.predicate.name for atom in sheet.atoms() if atom.predicate and atom.cell}
        for token in sorted(headers):
            if (name := tokens.meanings[token]) in properties:
                continue
            form = (name if ":" in token else token).casefold()
            options = sorted(known[form]) or [new.setdefault(form, name)]
            if options[1:]:
                sheet.failing_at(tokens, token)(
                    f"the header {token} could mean {' or '.join(map(notation.term, options))}",
                    "Write it as the one that you mean is spelt, with its prefix.",
                )
            sheet.mean(tokens, token, options[0])
