"""Alignments and SSSOM tables: every cell is used or carried, and is written again."""

import csv
import random
import re

import pytest
import rdflib

import dllite_asp as dl
from tests.conftest import SHARED, dllite, dllite_json, needs_shared, seeds, spelt
from tests.graphs import HEAD, changed_lines

ONTOLOGY = f"""{HEAD} :Eel rdfs:subClassOf :Fish . :Fish owl:disjointWith :Snake .
    :Aal a owl:Class . :p a owl:ObjectProperty . :q a owl:ObjectProperty .
    :u a owl:DatatypeProperty .
    :v a owl:DatatypeProperty . :note a owl:AnnotationProperty . :nemo a :Fish . :kaa :p :nemo ."""
KINDS = {"Eel": "C", "Aal": "C", "Snake": "C", "p": "R", "q": "R", "u": "A", "v": "A"}


def cell(one, relation, two, measure=1):
    return f"""<Cell><entity1 rdf:resource="urn:dllite:{one}"/>
        <entity2 rdf:resource="urn:dllite:{two}"/><relation>{relation}</relation>
        <measure>{measure}</measure></Cell>\n"""


def alignment(*maps, root=""):
    body = "".join(f"<map>\n{cells}</map>\n" for cells in maps)
    return f'<rdf:RDF xmlns:rdf="{rdflib.RDF}"{root}><Alignment>\n{body}</Alignment></rdf:RDF>\n'


def repaired(mappings, write, *options):
    out = mappings.with_name(f"out{mappings.suffix}")
    protect = "--protect", write("o.ttl", ONTOLOGY)
    return dllite_json("repair", mappings, *protect, "--confidence", "-o", out, *options), out


@pytest.mark.parametrize(("first", "second", "removed"), [(0.9, 0.6, "X ⊑ C"), (0.2, 0.6, "A ⊑ B")])
def test_an_alignment_is_repaired_by_confidence(first, second, removed, write, tmp_path):
    cells = cell("A", "=", "B", first), cell("C", "&gt;", "X", second), cell("p", "&lt;", "q")
    ontology, out = write("o.dl", "X ⊑ A\nB ⊑ ¬C\nrole p"), tmp_path / "out.rdf"
    source = write("m.rdf", alignment(*cells))
    change = dllite_json("repair", source, "--protect", ontology, "--confidence", "-o", out)
    assert (change["removed"], change["cost"]) == ([removed], min(first, second))
    assert set(spelt(dl.load(out))) == {"A ⊑ B", "B ⊑ A", "X ⊑ C", "p ⊑ q"} - {removed}
    assert f"<measure>{first}</measure>" in out.read_text()


def test_cells_that_share_a_map_all_count(write):
    source = write(
        "m.rdf", alignment(cell("Eel", "=", "Aal", 0.9) + cell("Snake", "=", "Aal", 0.4))
    )
    change, out = repaired(source, write)
    assert change["cells"] == {"kept": 1, "weakened": 0, "removed": 1, "carried": 0}
    assert out.read_text() == alignment(cell("Eel", "=", "Aal", 0.9))


@pytest.mark.parametrize(
    "written",
    [
        '<Cell><entity1 rdf:resource="#A"/><entity2 rdf:resource="B"/>'
        "<relation>=</relation></Cell>",
        '<Cell relation="="><entity1>#A</entity1><entity2 rdf:resource="http://e/B"/></Cell>',
        '<Cell><entity1><Class rdf:about="#A"/></entity1><entity2><Class rdf:about="B"/></entity2>'
        "<relation>fr.inrialpes.exmo.align.impl.rel.EquivRelation</relation></Cell>",
    ],
)
def test_forms_of_a_cell(written, write, tmp_path):
    kb = dl.load(write("m.rdf", alignment(written, root=' xml:base="http://e/o"')))
    there, back = "<http://e/o#A> ⊑ <http://e/B>", "<http://e/B> ⊑ <http://e/o#A>"
    assert spelt(kb) == [back, there]
    dl.save(kb - dl.parse(there), out := tmp_path / "out.rdf")
    assert spelt(dl.load(out)) == [back]


@seeds(12)
def test_each_cell_is_used_or_carried(seed, write, tmp_path):
    dice, names = random.Random(seed), [*KINDS, "note", "nemo", "kaa"]
    rows = [(*dice.sample(names, 2), dice.choice(["=", "=", "&lt;", "?"])) for _ in range(12)]
    odd = [(a, b, r) for a, b, r in rows if r == "?" or KINDS.get(a, a) != KINDS.get(b, b)]
    cells = [cell(one, relation, two, dice.choice([0.5, "n/a", -1])) for one, two, relation in rows]
    change, out = repaired(write("m.rdf", alignment("".join(cells[:5]), *cells[5:])), write)
    fates, text = change["cells"], out.read_text()
    assert fates["carried"] == len(odd) and sum(fates.values()) == len(rows)
    assert text.count("<Cell>") == len(rows) - fates["removed"]
    assert all(
        cell(one, relation, two).partition("<measure>")[0] in text for one, two, relation in odd
    )
    assert dllite_json("check", out, tmp_path / "o.ttl")["carried"] == len(odd)


def test_mappings_may_be_loaded_before_their_ontologies(write):
    cells = cell("p", "=", "q"), cell("p", "=", "u"), cell("nemo", "=", "kaa")
    kb, ontology = dl.load(write("m.rdf", alignment(*cells))), write("o.ttl", ONTOLOGY)
    for protect in ontology, dl.load(ontology):
        result = dl.repair(kb, protect=protect).kb
        assert dl.entails(result, "q(kaa, nemo)") and dl.check(result).carried == 2


def test_what_cannot_count_as_a_mapping_is_named(write, tmp_path):
    change, _ = repaired(write("m.rdf", alignment(cell("Eel", "=", "Typo"))), write)
    assert "occur in none of the ontologies: Typo" in change["warnings"][0]
    odd = write("odd.rdf", alignment(cell("A", "?", "B")))
    assert "lacks the carried cells" in dllite("convert", odd, "-o", tmp_path / "x.ttl").stderr
    assert dllite("check", odd, "--strict").exit_code == 2


def test_ontologies_that_are_incoherent_by_themselves(write):
    source = write("m.rdf", alignment(cell("Aal", "=", "Hybrid"), cell("Aal", "=", "Eel")))
    more = "--protect", write("more.dl", "Hybrid ⊑ Fish\nHybrid ⊑ Snake")
    refusal = dllite("repair", source, "--protect", write("o.ttl", ONTOLOGY), *more)
    assert refusal.exit_code == 1 and "Hybrid ⊑ Snake" in refusal.stderr
    option = re.search("--require [a-z-]+", refusal.stderr)[0].split()
    assert repaired(source, write, *more, *option)[0]["removed"] == ["Aal ⊑ Hybrid"]


HEADER = "# curie_map:\n#   e: 'urn:dllite:'\n# license: https://example.org/free\n"
COLUMNS = "subject_id\tsubject_label\tpredicate_id\tobject_id\tobject_label"
COLUMNS += "\tconfidence\tpredicate_modifier\n"


def table(*rows, header=HEADER):
    lines = (
        f"e:{a}\t{a.lower()}\t{p}\te:{b}\t{b.lower()}\t{c}\t{''.join(n)}\n"
        for a, p, b, c, *n in rows
    )
    return header + COLUMNS + "".join(lines)


@pytest.mark.parametrize(
    ("row", "said"),
    [
        (("Eel", "owl:equivalentClass", "Aal", 1), ["Aal ⊑ Eel", "Eel ⊑ Aal"]),
        (("Eel", "rdfs:subClassOf", "Aal", 1), ["Eel ⊑ Aal"]),
        (("p", "owl:equivalentProperty", "q", 1), ["p ⊑ q", "q ⊑ p"]),
        (("u", "rdfs:subPropertyOf", "v", 1), ["u ⊑ v"]),
        (("Eel", "skos:exactMatch", "Aal", 1), ["Aal ⊑ Eel", "Eel ⊑ Aal"]),
        (("Eel", "skos:broadMatch", "Aal", 1), ["Eel ⊑ Aal"]),
        (("p", "skos:narrowMatch", "q", 1), ["q ⊑ p"]),
        (("Eel", "skos:closeMatch", "Aal", 1), []),
        (("Eel", "owl:equivalentClass", "Aal", 1, "Not"), []),
        (("p", "owl:equivalentClass", "q", 1), []),
        (("nemo", "skos:exactMatch", "kaa", 1), []),
    ],
    ids=str,
)
def test_what_a_row_says(row, said, write):
    source, ontology = write("m.sssom.tsv", table(row)), write("o.ttl", ONTOLOGY)
    assert spelt(dl.load(source, ontology) - dl.load(ontology)) == said
    change, out = repaired(source, write)
    assert change["cells"]["carried"] == (not said) and out.read_bytes() == source.read_bytes()
    if said:
        assert any("read as ≡" in each for each in change["warnings"]) == ("skos" in row[1])


@pytest.mark.parametrize(
    ("predicate", "header", "left"),
    [
        ("owl:equivalentClass", HEADER, ("Snake", "rdfs:subClassOf", "Aal", 0.4)),
        (
            "owl:equivalentClass",
            f"{HEADER}# subject_source: e:x\n",
            ("Aal", "skos:narrowMatch", "Snake", 0.4),
        ),
        ("skos:exactMatch", HEADER, ("Aal", "skos:narrowMatch", "Snake", 0.4)),
    ],
)
def test_a_row_that_loses_one_direction_keeps_the_other(predicate, header, left, write):
    first = "Eel", "rdfs:subClassOf", "Aal", 0.9
    source = write("m.tsv", table(first, ("Aal", predicate, "Snake", 0.4), header=header))
    change, out = repaired(source, write)
    assert change["removed"] == ["Aal ⊑ Snake"]
    assert out.read_text() == table(first, left, header=header)


def test_the_header_may_lie_beside_the_table(write):
    source = write("m.sssom.tsv", table(("A", "rdfs:subClassOf", "B", 1), header=""))
    with pytest.warns(dl.Caveat, match="no prefix from the curie_map"):
        assert not dl.load(source)
    write("m.sssom.yml", "curie_map: {e: 'urn:dllite:'}")
    assert spelt(dl.load(source)) == ["A ⊑ B"]


@pytest.mark.parametrize("second", [1, '1"'])
def test_a_stray_quote_swallows_no_row(second, write):
    rows = ("A", "rdfs:subClassOf", "B", '"1'), ("C", "rdfs:subClassOf", "D", second)
    with pytest.raises(dl.InputError, match=r"m.tsv:5: .*stray quote"):
        dl.load(write("m.tsv", table(*rows)))


def test_one_format_is_written_as_the_other(write, tmp_path):
    kb = dl.load(write("m.rdf", alignment(cell("A", "=", "B", 0.5), cell("C", "&gt;", "D"))))
    dl.save(dl.evolve(kb, "<http://e/X> ⊑ A"), first := tmp_path / "m.sssom.tsv")
    rows = csv.DictReader(
        (x for x in first.read_text().splitlines() if x[0] != "#"), delimiter="\t"
    )
    assert [row["confidence"] for row in rows] == ["0.5", "1", ""]
    dl.save(dl.load(first), second := tmp_path / "again.rdf")
    assert dl.load(second) == dl.load(first) == kb | dl.parse("<http://e/X> ⊑ A")


EEL, SNAKE = (
    ("Eel", "owl:equivalentClass", "Aal", 0.9),
    ("Snake", "owl:equivalentClass", "Aal", 0.4),
)


@pytest.mark.parametrize(
    "spoil",
    [
        lambda text: text.replace("e:Eel", " \t \n\ne:Eel"),
        lambda text: text.replace("e:Eel", "#e:Eel\tfish\towl:equivalentClass\te:Fisch\ne:Eel"),
        lambda text: text.replace("#   e: 'urn:dllite:'", '"#   e: ""urn:dllite:"""\t\t\t'),
        lambda text: text.replace("0.", "0,"),
        lambda text: "\ufeff" + text.replace("\n", "\r\n"),
        lambda text: text.replace("\n", "\r"),
    ],
    ids=["blank lines", "comment", "quoted header", "decimal comma", "Excel", "CR"],
)
def test_a_table_loses_its_wrong_row_whatever_was_done_to_it(spoil, write):
    change, out = repaired(write("m.sssom.tsv", spoil(table(EEL, SNAKE))), write)
    assert change["cells"] == {"kept": 1, "weakened": 0, "removed": 1, "carried": 0}
    assert out.read_bytes() == spoil(table(EEL)).encode()
    assert spelt(dl.load(out)) == ["Aal ⊑ Eel", "Eel ⊑ Aal"]


def test_a_result_keeps_the_header_that_lay_beside_the_table(write):
    write("m.sssom.yml", "curie_map: {e: 'urn:dllite:'}")
    _, out = repaired(write("m.sssom.tsv", table(EEL, SNAKE, header="")), write)
    assert spelt(dl.load(out)) == ["Aal ⊑ Eel", "Eel ⊑ Aal"]


def test_the_cardinality_is_that_of_the_rows_that_stay(write):
    text = table((*EEL, "n:1"), (*SNAKE, "n:1")).replace(
        "predicate_modifier", "mapping_cardinality"
    )
    _, out = repaired(write("m.sssom.tsv", text), write)
    assert out.read_text().splitlines()[-1].split("\t")[::6] == ["e:Eel", "1:1"]


@pytest.mark.parametrize("relation", ["skos:exactMatch", f"{rdflib.SKOS}exactMatch"])
def test_a_relation_of_skos_in_an_alignment_means_what_it_does_in_a_table(relation, write):
    cells = cell("Eel", relation, "Aal", 0.9), cell("Snake", relation, "Aal", 0.4)
    assert repaired(write("m.rdf", alignment(*cells)), write)[1].read_text() == alignment(cells[0])


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("m.tsv", "SrcEntity\tTgtEntity\tScore\nurn:dllite:Eel\turn:dllite:Aal\t0.9\n"),
        ("m.csv", "from,to,weight\nEel,Aal,0.9\nSnake,Aal,0.4\n"),
        ("m.json", '{"mappings": [{"subject_id": "e:Eel", "predicate_id": "skos:exactMatch"}]}'),
        ("m.ttl", "[] <http://knowledgeweb.semanticweb.org/heterogeneity/alignment#entity1> <a> ."),
        ("m.ttl", "[] a <https://w3id.org/sssom/MappingSet> ."),
    ],
)
def test_mappings_in_another_form_are_refused_as_mappings(name, text, write):
    result = dllite("repair", write(name, text), "--protect", write("o.ttl", ONTOLOGY))
    assert result.exit_code == 2 and f"{name}: these are mappings" in result.stderr


@pytest.mark.parametrize(
    ("name", "text"),
    [
        ("c.jsonld", '{"@id": "urn:dllite:c", "@type": "urn:dllite:A", "urn:x:n": "WORDS"}'),
        ("c.ttl", "<urn:dllite:c> a <urn:dllite:A> . # WORDS"),
        ("c.dl", "A(c)  # WORDS"),
    ],
)
def test_two_words_do_not_make_a_table_of_mappings(name, text, write):
    source = write(name, text.replace("WORDS", "has subject_id, predicate_id and object_id"))
    assert dl.entails(dl.load(source), "A(c)")


CONFERENCE = SHARED / "data/oaei-conference"


@needs_shared
@pytest.mark.parametrize("matcher", ["aroma", "csa", "maasmtch"])
def test_alignments_as_matchers_wrote_them(matcher, tmp_path):
    """The benchmark `matchers` runs all of them."""
    source = CONFERENCE / f"alignments/{matcher}-cmt-confof.rdf"
    ontologies, out = [CONFERENCE / "cmt.owl", CONFERENCE / "confOf.owl"], tmp_path / "out.rdf"
    protect = (word for path in ontologies for word in ("--protect", path))
    fates = dllite_json("repair", source, *protect, "--confidence", "-o", out)["cells"]
    assert sum(fates.values()) == source.read_text().count("<Cell>")
    assert sum(fates.values()) - fates["removed"] == out.read_text().count("<Cell>")
    assert sum(line[0] == "+" for line in changed_lines(source, out)) == fates["weakened"]
    assert dllite_json("check", out, *ontologies)["coherent"]


_SURE_AND_UNSURE = cell("Eel", "=", "X", 0.9), cell("Snake", "=", "X", 0.4)


@pytest.mark.parametrize("suffix", [".tsv", ".csv", ".rdf"])
@pytest.mark.parametrize("options", [(), ("--whole-axioms",)])
def test_the_rejected_cells_and_the_result_add_up_to_the_input(suffix, options, write, tmp_path):
    cells = *_SURE_AND_UNSURE, cell("X", "=", "Fish", 0.2), cell("p", "=", "q")
    source, rejected = write("m.rdf", alignment(*cells)), tmp_path / f"rejected{suffix}"
    change, out = repaired(source, write, "--no-merging", "--rejected", rejected, *options)
    ontology = dl.load(tmp_path / "o.ttl")
    kept, gone, given = (set(dl.load(each, context=ontology)) for each in (out, rejected, source))
    assert kept | gone == given and spelt(gone) == sorted(change["removed"]) and not kept & gone
    assert change["cost"] == (0.6 if options else 1.0) and change["merged"] == 0
    assert "equivalent, together with" in (text := rejected.read_text("utf-8")) and "empty" in text
    assert ("Weakened to" in text) == (not options)


def test_the_report_speaks_of_cells_and_of_merged_classes(write):
    source = write("m.rdf", alignment(cell("Eel", "=", "Aal", 0.9), cell("Aal", "=", "Fish", 0.2)))
    command = "repair", source, "--protect", write("o.ttl", ONTOLOGY), "--confidence"
    assert "3 pairs of classes from one protected file are now" in dllite(*command).stdout
    source.write_text(alignment(cell("Snake", "=", "Aal", 0.4), cell("Aal", "&lt;", "Eel", 0.9)))
    assert re.search(r"Removed 1 cell:\n  Aal ≡ Snake  \(confidence 0.4, ", dllite(*command).stdout)


def test_only_cells_can_be_rejected_and_no_input_is_overwritten(write, tmp_path):
    plain = dllite("repair", write("kb.dl", "A ⊑ B"), "--rejected", tmp_path / "r.tsv")
    assert plain.exit_code == 2 and "no input is an alignment" in plain.stderr
    source = write("m.rdf", text := alignment(*_SURE_AND_UNSURE))
    refused = dllite("repair", source, "--protect", write("o.ttl", ONTOLOGY), "--rejected", source)
    assert refused.exit_code == 2 and source.read_text() == text
