import pytest

from dllite_asp.model import database, datatypes
from dllite_asp.model.literals import literal
from dllite_asp.model.vocabulary import owl, rdf, xsd


def typed(text, name):
    return f'"{text}"^^{xsd(name)}'


ALIKE = [
    [typed("1", "integer"), typed("+01", "int"), typed("1.0", "decimal"), typed(" 1 ", "byte")],
    [typed("0", "integer"), typed("-0", "integer"), typed("-.0", "decimal")],
    [typed("-0.50", "decimal"), f'"-1/2"^^{owl("rational")}'],
    [f'"1/3"^^{owl("rational")}', f'"2/6"^^{owl("rational")}'],
    [typed("1", "double"), typed("10E-1", "double")],
    [typed("1", "float"), typed("1.00000001", "float")],
    [typed("1", "boolean"), typed("true", "boolean")],
    ['"a"', typed("a", "string"), typed("a", "token"), f'"a@"^^{rdf("PlainLiteral")}'],
    ['"a"@en-GB', '"a"@en-gb', f'"a@en-gb"^^{rdf("PlainLiteral")}'],
    ['" a\\tb"'],
    [typed("2020-01-01T24:00:00+01:00", "dateTime"), typed("2020-01-01T23:00:00.0Z", "dateTime")],
    [typed("2020-01-01T23:00:00", "dateTime")],
    [typed("0a", "hexBinary"), typed("0A", "hexBinary")],
    [typed(10**50, "integer")],
    ['"1"^^<http://example.org/metre>'],
]


def test_literals_are_equal_exactly_if_their_values_are():
    values = [{literal(spelling) for spelling in group} for group in ALIKE]
    assert all(len(group) == 1 for group in values)
    assert len(set().union(*values)) == len(ALIKE)
    assert literal(ALIKE[0][1]).spelling == ALIKE[0][1]


@pytest.mark.parametrize(
    "spelling",
    [
        *(typed("1.5", "integer"), typed("128", "byte"), typed("0", "positiveInteger")),
        *(typed("yes", "boolean"), typed("2020-02-30T00:00:00", "dateTime"), typed("", "double")),
        *(typed("2020-01-01T00:00:00", "dateTimeStamp"), typed("a b", "NCName")),
    ],
)
def test_ill_typed_literals_are_refused(spelling):
    with pytest.raises(ValueError):
        literal(spelling)


@pytest.mark.parametrize(
    "name", ["integer", "long", "negativeInteger", "decimal", "token", "Name", "dateTimeStamp"]
)
def test_python_and_sql_agree_on_what_a_datatype_holds(name):
    values = [literal(group[0]) for group in ALIKE[:-1]]
    table = database.table_of("value VARCHAR", ([value] for value in values))
    outside = datatypes.is_outside_sql(xsd(name), "value")
    found = {value for (value,) in database.query(f"FROM {table} WHERE {outside}")}
    assert found == {value for value in values if not datatypes.contains(xsd(name), value)}


def test_datatypes_as_sets():
    assert datatypes.are_disjoint(xsd("double"), xsd("decimal"))
    assert datatypes.are_disjoint(xsd("negativeInteger"), xsd("unsignedByte"))
    assert not datatypes.are_disjoint(xsd("byte"), xsd("positiveInteger"))
    assert datatypes.cover(xsd("unsignedByte"), [xsd("byte"), xsd("positiveInteger")])
    assert not datatypes.cover(xsd("unsignedByte"), [xsd("byte")])


SAME_VALUES = [
    (
        "dateTime",
        "9999-12-31T23:59:59Z",
        "9999-12-31T23:59:59.0+00:00",
        "10000-01-01T00:59:59+01:00",
    ),
    ("dateTime", "0001-01-01T00:00:00+01:00", "0000-12-31T23:00:00Z"),
    ("dateTime", "-0001-12-31T24:00:00", "0000-01-01T00:00:00"),
    ("dateTime", "2400-02-29T23:00:00-01:00", "2400-03-01T00:00:00Z"),
    ("time", "12:00:00", "12:00:00.000"),
    ("time", "24:00:00Z", "00:00:00+00:00", "01:00:00+01:00"),
    ("time", "08:00:00+09:00", "09:00:00+10:00"),
    ("time", "17:00:00-06:00", "23:00:00Z"),
    ("date", "2020-01-02+13:00", "2020-01-01-11:00"),
    ("date", "2020-01-01Z", "2020-01-01-00:00"),
    ("date", "2020-01-01"),
    ("gYear", "2020Z", "2020+00:00"),
    ("gMonthDay", "--03-01+14:00", "--02-29-10:00"),
    ("gDay", "---01+13:00"),
    ("duration", "PT1H", "PT60M", "P0Y0DT3600.0S"),
    ("duration", "P1Y", "P12M"),
    ("duration", "P1M"),
    ("duration", "P30D", "PT720H"),
    ("duration", "-P0D", "PT0S"),
    ("float", "16777217.000000001", "16777218"),
    ("float", "16777217", "16777216"),
    ("float", "1e39", "INF"),
]


def test_dates_times_and_floats_are_equal_by_value_to_the_ends_of_their_range():
    values = [{literal(typed(text, name)) for text in texts} for name, *texts in SAME_VALUES]
    assert all(len(each) == 1 for each in values)
    assert len(set().union(*values)) == len(values)
    assert all(literal(str.__str__(value)[:]) == value for (value,) in values)
    assert literal(typed("P1D", "dayTimeDuration")) == literal(typed("PT24H", "duration"))


@pytest.mark.parametrize(
    ("name", "text"),
    [
        *(("date", "2100-02-29"), ("time", "24:00:01"), ("time", "12:00:00+14:01")),
        *(("duration", "P"), ("duration", "P1DT"), ("gMonth", "--13"), ("dayTimeDuration", "P1M")),
    ],
)
def test_a_date_that_does_not_exist_has_no_value(name, text):
    with pytest.raises(ValueError):
        literal(typed(text, name))
