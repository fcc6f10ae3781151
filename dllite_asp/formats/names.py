"""Settles what prefixes and bare names mean across all inputs."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from difflib import SequenceMatcher
from urllib.parse import unquote

from dllite_asp.model import database
from dllite_asp.model.database import Relation
from dllite_asp.model.facts import FactTable, ListedFacts
from dllite_asp.model.labels import letters_of
from dllite_asp.model.notation import local_name
from dllite_asp.model.vocabulary import OBO

_FEW_NAMES = 16
_NAMES_IN_A_WARNING = 5


def listed(names: Sequence[str]) -> str:
    return ", ".join(names[:_NAMES_IN_A_WARNING]) + and_more(len(names) - _NAMES_IN_A_WARNING)


def and_more(number: int) -> str:
    return f" and {number:,} more" * (number > 0)


def namespaces_by_prefix(declarations: Iterable[Mapping[str, str]]) -> dict[str, set[str]]:
    namespaces = defaultdict(set)
    for prefixes in declarations:
        for prefix, namespace in prefixes.items():
            namespaces[prefix].add(namespace)
    return dict(namespaces)


def idspace(prefix: str, names: Iterable[str], tables: Iterable[Relation]) -> str | None:
    """Return the namespace of OBO ids with this prefix, if a name or a table's subject has it."""
    start = f"<{OBO}{prefix}_"
    found = (f"FROM {table} WHERE starts_with(subject, $1) LIMIT 1" for table in tables)
    is_used = any(name.startswith(start) for name in names)
    return start[1:] if is_used or any(database.query(each, [start]) for each in found) else None


def meanings_of_bare_names(
    bare: Sequence[set[str]], exact: Sequence[Collection[str]]
) -> dict[str, list[str]]:
    """The IRIs that each bare name could mean. A name that stays bare is left out.

    Both arguments have one entry for each input: the bare names that it leaves open, and the
    names that it spells out. A name that is new in one input stays bare in all of them.
    """
    wanted = set().union(*bare)
    owners: defaultdict[str, list[tuple[int, str]]] = defaultdict(list)
    for index, names in enumerate(exact):
        for name in names:
            if (local := local_name(name)) in wanted:
                owners[local].append((index, name))
    meanings = {}
    for local, found in owners.items():
        options = [
            {name for owner, name in found if owner != user}
            for user, names in enumerate(bare)
            if local in names
        ]
        if all(options) and local not in (names := set().union(*options)):
            meanings[local] = sorted(names)
    return meanings


def individuals_named(local_names: Collection[str], facts: FactTable) -> set[str]:
    """The individuals that have one of `local_names`."""
    if isinstance(facts, ListedFacts):
        return {name for name in facts.individuals() if local_name(name) in local_names}
    terms = f"""SELECT subject AS term FROM {facts.relation}
        UNION ALL SELECT object FROM {facts.relation} WHERE starts_with(predicate, 'role ')"""
    endings = [f"{name}>" for name in local_names] if len(local_names) <= _FEW_NAMES else []
    # Looking at the end of a term is far quicker than cutting out its local name.
    likely = "".join(f" OR ends_with(term, ${number + 2})" for number in range(len(endings)))
    rows = database.query(
        f"""SELECT term FROM (SELECT DISTINCT term FROM ({terms})
                              WHERE {"NOT starts_with(term, '<')" + likely if likely else "true"})
            WHERE if(starts_with(term, '<'), regexp_extract(term, '([^#/:]*)>$', 1), term)
                IN ({database.rows_in("$1", "name VARCHAR")})""",
        ["\n".join(local_names), *endings],
    )
    return {term for (term,) in rows}


def near_misses(new: Collection[str], known: Iterable[str]) -> dict[str, str]:
    """For new names, a known one that differs by case or by one slip of the keyboard."""
    slips = defaultdict(list)
    for name in new:
        for form in _forms(name):
            slips[form].append(name)
    found: defaultdict[str, list[str]] = defaultdict(list)
    for candidate in sorted(known) if slips else ():
        for form in _forms(candidate):
            for name in slips.get(form, ()):
                if not _differ_in_digits(local_name(name), local_name(candidate)):
                    found[name].append(candidate)
    return {name: closest_first(name, candidates)[0] for name, candidates in found.items()}


def closest_first(name: str, candidates: Iterable[str]) -> list[str]:
    """The case of letters only breaks ties."""

    def likeness(candidate: str) -> tuple[float, float]:
        one, other = local_name(name), local_name(candidate)
        folded = SequenceMatcher(None, one.casefold(), other.casefold())
        return folded.ratio(), SequenceMatcher(None, one, other).ratio()

    return sorted(candidates, key=likeness, reverse=True)


def _forms(name: str) -> Iterator[str]:
    """Two names are near if they share a form. Short names are all near, so they have few."""
    local = letters_of(unquote(local_name(name)))
    if len(local) >= 3:
        yield local
    if len(local) >= 4:
        yield from (local[:index] + local[index + 1 :] for index in range(len(local)))


def _differ_in_digits(first: str, second: str) -> bool:
    return [*filter(str.isdigit, unquote(first))] != [*filter(str.isdigit, unquote(second))]
