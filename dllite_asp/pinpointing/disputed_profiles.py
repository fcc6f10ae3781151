"""The profiles whose members may clash: as clingo judges them, or by a join on what it found."""

from collections.abc import Iterator, Sequence
from functools import cache
from typing import NamedTuple

from dllite_asp.asp.atoms import Atoms, grouped
from dllite_asp.asp.vocabulary import Node
from dllite_asp.clock import on_the_clock
from dllite_asp.pinpointing.dispute import Dispute, Setting
from dllite_asp.pinpointing.merges import MERGING, POSSIBLE
from dllite_asp.pinpointing.seeds import DERIVED, GIVEN
from dllite_asp.reasoning.grouping import Profile
from dllite_asp.reasoning.profiles import SHARED_KEY

_SEED_PREDICATES = {
    **{tag: ["seed"] for tag in ("free", "implied", DERIVED, POSSIBLE)},
    **{tag: ["fixed_seed"] for tag in ("protected", "new")},
    "innate": ["innate_seed"],
    **{tag: ["shares_key"] for tag in (*SHARED_KEY, MERGING)},
}


class DisputedProfile(NamedTuple):
    number: int
    profile: Profile
    setting: Setting
    relevant: frozenset[Node]

    @property
    def derived(self) -> list[Node]:
        """The nodes of the derived facts that an outcome may drop."""
        relevant, certain = self.relevant, self.setting.certain
        return [n for n in self.profile.nodes(DERIVED) if n in relevant and n not in certain]


def seed_facts(profiles: Sequence[Profile]) -> Iterator[str]:
    for number, profile in enumerate(on_the_clock(profiles)):
        yield from profile.facts(number, _SEED_PREDICATES)


def judged(profiles: Sequence[Profile], atoms: Atoms) -> Iterator[DisputedProfile]:
    relevant = grouped(atoms["relevant"])
    nodes = [grouped(atoms[name]) for name in ("innate", "given", "certain", "tied")]
    conjunctive = {number for (number,) in atoms["conjunctive"]}
    for key in sorted(relevant, key=int):
        innate, given, certain, ties = (frozenset(each.get(key, ())) for each in nodes)
        setting = Setting(innate, given, certain, ties, key in conjunctive)
        number = int(key)
        yield DisputedProfile(number, profiles[number], setting, frozenset(relevant[key]))


def all_in_one(profiles: Sequence[Profile]) -> Profile:
    """In a profile with every seed, clingo finds all rivals."""
    return Profile(tuple(sorted(set().union(*(profile.seeds for profile in profiles)))), "")


def joined(profiles: Sequence[Profile], dispute: Dispute) -> Iterator[DisputedProfile]:
    """Where facts conflict in pairs, a node is relevant if its profile has a rival to it too."""
    rivals, setting_of = dispute.rivals, cache(Setting)
    for number, profile in enumerate(on_the_clock(profiles)):
        nodes = {node for tag, node in profile.seeds if tag not in SHARED_KEY}
        keys = set(profile.nodes(*SHARED_KEY))
        keyed = (
            [n for n in nodes if keys.intersection(dispute.counts_as.get(n, ()))] if keys else []
        )
        if relevant := frozenset(rivals.opposed_to(nodes, nodes) + keyed):
            given = relevant.intersection(profile.nodes(*GIVEN))
            innate = relevant.intersection(profile.nodes("innate"))
            # A node that leads to no further end of a disjointness can do no further harm.
            missing = ~rivals.ends_of(given)
            harmless = (n for n in relevant if not (n in keyed or rivals.ends[n] & missing))
            certain = given.union(harmless) if given else given
            yield DisputedProfile(number, profile, setting_of(innate, given, certain), relevant)
