"""What the other inputs tell of the names that mappings connect."""

from dllite_asp.formats.kinds import Evidence, Kind, Kinds, claim_entities
from dllite_asp.formats.mappings.cells import Mappings
from dllite_asp.formats.mappings.judging import judged, knowledge_in, warnings_of
from dllite_asp.formats.sources import Source, Text
from dllite_asp.formats.together import Together


def settle_mappings(inputs: Together, evidence: Evidence) -> dict[Source, Mappings]:
    """With the axioms of their cells. The kinds that had to be guessed join the `evidence`."""
    given = {source: each.mappings for source, each in inputs.opened.items() if each.mappings}
    kinds, names = Kinds(evidence), set[str]().union(*(each.names for each in given.values()))
    # A name in a `.dl` file is a concept unless something says otherwise.
    files = (text for source, text in inputs.texts.items() if not isinstance(source, Text))
    plain = {name for text in files for name in text.entities.meanings.values()}
    concepts = kinds.concepts | (plain - kinds.properties.keys())
    known: dict[str, list[Kind]] = {name: [Kind.CONCEPT] for name in names & concepts}
    for name in names & kinds.properties.keys():
        known.setdefault(name, []).append(kinds.properties[name])
    known |= {name: [] for name in _individuals_among(names - known.keys(), inputs, kinds)}
    settled = dict(zip(given, judged(given.values(), known), strict=True))
    for source, mappings in settled.items():
        alone = not (concepts or kinds.properties)
        inputs.opened[source].warnings += warnings_of(mappings, inputs.notation, alone=alone)
        mapped = knowledge_in(mappings, inputs.notation).entities
        claim_entities(evidence, (entity for entity in mapped if entity.name in mappings.guessed))
    return settled


def _individuals_among(names: set[str], inputs: Together, kinds: Kinds) -> set[str]:
    found = {name for text in inputs.texts.values() for name in text.individuals.meanings.values()}
    found |= inputs.individuals_around(names)
    for graph in inputs.graphs.values() if names else ():
        found |= graph.individuals_among(names, kinds)
    return found & names
