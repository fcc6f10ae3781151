"""What a person reads: labels with their legend, Manchester syntax, warnings and colour."""

import io
import pickle
import re

import pytest
from typer.main import get_command

import dllite_asp as dl
from dllite_asp.cli import app
from dllite_asp.cli.console import Console
from dllite_asp.cli.options import Common
from tests.conftest import dllite, dllite_json
from tests.labelled import BODY, HEAD
from tests.labelled import body as body
from tests.labelled import body_file as body_file

NEW = "--add", ":C1 <= not :C2"
REPORTS = [
    ("evolve", *NEW),
    ("outcomes", *NEW),
    ("explain", *NEW),
    ("conflicts", *NEW),
    ("contract", "--that", ":C1 <= :C2"),
    ("forget", "--concept", ":C1"),
    ("entails", "--that", ":C1 <= :C3"),
    ("query", "--query", "ans(?x) :- :C1(?x)", "--rewriting"),
]
ROUTINE = """<http://e/o> a owl:Ontology; owl:imports <http://e/missing> .
:R1 a owl:TransitiveProperty, owl:FunctionalProperty . :R2 rdfs:subPropertyOf :R1 ."""


@pytest.mark.parametrize("report", REPORTS, ids=[report[0] for report in REPORTS])
def test_labels_are_for_people_only(report, body_file):
    command = report[0], body_file, *report[1:]
    text, _, legend = dllite(*command).stdout.partition("\nIdentifiers:\n")
    assert "'heart'" in text
    assert ":C1" not in text
    assert "'heart' = :C1" in legend
    assert set(re.findall(r"'[\w ]+'", legend)) <= set(re.findall(r"'[\w ]+'", text))
    assert "heart" not in dllite(*command, "--no-labels").stdout
    assert "'heart'" not in dllite(*command, "--json").stdout


@pytest.mark.parametrize(
    "command", [("encode", *NEW), ("conflicts", *NEW, "--to", "wcnf"), ("closure",), ("convert",)]
)
def test_what_programs_read_has_names(command, body_file):
    printed = dllite(command[0], body_file, *command[1:]).stdout
    assert "C1" in printed
    assert "'heart'" not in printed


def test_manchester_and_markdown(body_file):
    printed = dllite("explain", body_file, *NEW, "--manchester", "--markdown").stdout
    assert "- `'heart' DisjointWith 'organ'`" in printed
    assert printed.endswith("## Identifiers\n\n- `'heart'` is `:C1`\n- `'organ'` is `:C2`\n")
    assert "      'heart' SubClassOf 'organ'\n" in dllite("check", body_file, "--manchester").stdout


def test_messages_have_labels_beside_names(body_file):
    arguments = "entails", body_file, "--that", "hart <= lung"
    assert "Did you mean 'heart'[:C1]?" in dllite(*arguments).stderr
    assert "Did you mean :C1?" in dllite(*arguments, "--no-labels").stderr
    refused = dllite("evolve", body_file, *NEW, "--protect", "tbox")
    assert "  'heart' ⊑ 'organ'\n" in refused.stderr
    assert "'heart' = :C1" in refused.stderr


def test_routine_warnings_are_summed_up(write):
    arguments = "entails", write("kb.ttl", BODY + ROUTINE), "--that", "Spleen <= owl:Thing"
    assert dllite(*arguments).stderr.splitlines() == [
        "warning: Spleen (--that:1) is a new name: it occurs nowhere in the ontology.",
        "warning: 1 part of an axiom is carried, not reasoned with (see --full-owl); "
        "1 import is not found; 1 functionality binds named individuals only; "
        "1 property's kind is guessed. --all-warnings says more.",
    ]
    in_full = dllite(*arguments, "--all-warnings", "--no-labels").stderr.splitlines()
    assert len(in_full) == 5
    assert [f"warning: {w}" for w in dllite_json(*arguments, "--quiet")["warnings"]] == in_full
    quiet = dllite(*arguments, "--quiet")
    assert (quiet.stdout, quiet.stderr) == ("Entailed.\n", "")
    assert dllite(*arguments, "--that", "<=", "--quiet").stderr.startswith("error: ")


def test_every_command_has_the_options():
    commands = get_command(app).commands
    for name, command in [*commands.items(), *commands["generate"].commands.items()]:
        options = {each.opts[0] for each in command.params}
        assert name == "generate" or {"--quiet", "--no-labels"} <= options, name
    assert "--manchester" not in {each.opts[0] for each in commands["convert"].params}


class Terminal(io.StringIO):
    def isatty(self):
        return True


@pytest.mark.parametrize(
    ("stream", "variables", "coloured"),
    [
        (Terminal, {}, True),
        (Terminal, {"NO_COLOR": "1"}, False),
        (Terminal, {"TERM": "dumb"}, False),
        (io.StringIO, {}, False),
    ],
)
def test_colour_needs_a_terminal(monkeypatch, stream, variables, coloured):
    for name, value in ({"TERM": "xterm", "NO_COLOR": ""} | variables).items():
        monkeypatch.setenv(name, value)
    lines = ["Removed 1 axiom:", "  A' ⊑ 'left lung'  (new)"]
    console, report, program = Console(Common()), stream(), stream()
    console.report(lines, report)
    console.verbatim(lines, program)
    assert ("\x1b[36m'left lung'\x1b[0m" in report.getvalue()) == coloured
    assert re.sub(r"\x1b\[[\d;]*m", "", report.getvalue()) == program.getvalue()


def test_a_label_cannot_steer_the_terminal_or_the_notebook(write):
    label = r"<script>\u001B]0;x\u0007\u009B\r\nend"
    path = write(
        "kb.ttl", f'{HEAD}:C1 rdfs:subClassOf :C2 . :i1 a :C1 . :C1 rdfs:label "{label}" .'
    )
    for arguments in ("evolve", path, *NEW), ("diff", path, write("other.dl", "")):
        printed = dllite(*arguments).stdout
        assert "<script>" in printed
        assert all(line.isprintable() for line in printed.split("\n"))
    page = dl.evolve(dl.load(path), NEW[1])._repr_html_()
    assert "&lt;script&gt;" in page
    assert "<script>" not in page


def test_notebooks_show_labels_and_identifiers(body):
    for result in dl.evolve(body, "C4 ⊑ ¬C2"), dl.outcomes(body, "C4 ⊑ ¬C2"):
        assert "<td>&#x27;left lung&#x27;</td><td>:C4</td>" in result._repr_html_()
    answers = pickle.loads(pickle.dumps(dl.query(body, "ans(?y) :- R1(?x, ?y)")))
    assert '<td title="&lt;http://e/i2&gt;">&#x27;Ann&#x27;</td>' in answers._repr_html_()


def test_a_second_default_namespace_is_called_by_its_last_word(write):
    files = [write(f"{n}.ttl", f"@prefix : <http://{n}#> . :x a :A .") for n in ("cmt", "sigkdd")]
    assert (
        "sigkdd:A(sigkdd:x)"
        in dllite("evolve", *files, "--add", "¬<http://sigkdd#A>(<http://sigkdd#x>)").stdout
    )
    assert dl.entails(dl.load(*files), "ns2:A(sigkdd:x)")


def test_a_last_word_gives_way_to_declared_and_standard_prefixes(write):
    def named(word):
        return write(f"{word}.ttl", f"@prefix : <http://b/{word}#> . :x a :A .")

    both = dl.load(named("farm"), named("zoo"))
    path = write("own.ttl", "@prefix zoo: <http://c#> . zoo:y a zoo:C .")
    for kb in both | dl.load(path), dl.evolve(both, [path, "zoo:D(zoo:y)"]).kb:
        assert dl.entails(kb, "zoo:C(<http://c#y>)") and dl.entails(kb, "ns2:A(<http://b/zoo#x>)")
    assert dl.entails(kb, "<http://c#D>(<http://c#y>)")
    assert "xsd" not in dl.load(named("farm"), named("xsd")).document.prefixes
