"""Which column is which, and where the budget stands."""

import pytest

from qcircuit_qts import InputError, read
from tests.formats.tables.samples import ALL, HEADER, ITEMS, lines, read_items


@pytest.mark.parametrize(
    ("header", "encoding"),
    [
        ("Vorhaben;Barwert;Investitionssumme", "cp1252"),
        ("Projet;Gain attendu;Montant de l'investissement", "cp1252"),
        ("Intitulé;Bénéfice net;Coût du projet", "mac_roman"),
        ("Proyecto;VAN;Inversión inicial", "cp850"),
        ("Progetto;Valore attuale netto;Costo del progetto", "utf-8"),
        ("Projeto;Retorno;Custo", "utf-8"),
        ("Projectnaam;Opbrengsten;Kosten", "utf-8"),
        ("Projekt;Wartość bieżąca netto;Nakłady inwestycyjne", "cp1250"),
        ("Projekt;Nuvärde;Kostnad", "cp1252"),
        ("Проект;Прибыль;Стоимость", "cp1251"),
        ("Player;Projected points;Price", "utf-8"),
        ("Project;NPV @ 10%;Amount requested", "utf-8"),
        ("ProjectName;ExpectedValue;cost_usd", "utf-8"),
        ("Project;SUM(NPV);Cost²", "utf-8"),
    ],
)
def test_headers_in_other_words(saved, header, encoding):
    assert read_items(saved((header + "\n" + lines("{};{};{}")).encode(encoding))) == ITEMS


@pytest.mark.parametrize(
    "title",
    ["Salvage value", "Cost centre", "Rate of return", "Team size", "Restwert", "Price", "Owner name"],
)
def test_a_lookalike_yields_to_the_real_column(saved, title):
    assert read_items(saved(f"{title},{HEADER}" + lines("17,{},{},{}"))) == ITEMS


@pytest.mark.parametrize(
    "header",
    [
        "DCF,Cost,Residual value",
        "DCF,Cost,Land value",
        "Savings,Cost,Contract value",
        "NPV,Ask,Market size",
        "NPV,Ask,Cost of capital",
        "NPV,Cost 2027,Cost 2028",
    ],
)
def test_a_lookalike_is_not_taken_for_want_of_better(saved, header):
    with pytest.raises(InputError, match=r"--profit COLUMN|--capacity COLUMN=LIMIT"):
        read_items(saved(f"Project,{header}\n" + lines("{},{},{},17")))


@pytest.mark.parametrize("rival", ["3", "2027"])
def test_a_rank_or_a_year_is_no_rival_to_a_vague_header(saved, rival):
    assert read_items(saved("Project,Land value,Cost,When\n" + lines("{},{},{}," + rival))) == ITEMS


@pytest.mark.parametrize("text", [ALL, "Dear all\nthis is a letter\n"])
def test_a_file_without_a_header_is_told_the_ways_out(saved, text):
    with pytest.raises(InputError, match=r"no other layout.*--columns"):
        read_items(saved(text))


def test_a_column_of_different_currencies_gets_a_question(saved):
    path = saved("Project,NPV,Cost,Currency\nA,5,3,EUR\nB,4,2,USD\n")
    with pytest.raises(InputError, match=r'row 3.*EUR and in USD.*--ignore "Currency"'):
        read_items(path)
    assert len(read_items(path, ignore="currency")) == 2


@pytest.mark.parametrize(
    "line", ["Budget: 1000", "Budget limit,,1k", 'Capital budget FY27,"$1,000"', "Spending cap,1000"]
)
@pytest.mark.parametrize(
    "layout", [f"{{}}\n\n{HEADER}{ALL}", f"{HEADER}{ALL}\n{{}}\n"], ids=["above", "below"]
)
def test_a_labelled_budget_is_the_capacity_unless_one_is_given(saved, layout, line):
    path = saved(layout.format(line))
    assert (read(path).capacity.tolist(), read(path).n_items) == ([1000], 6)
    assert read(path, capacity=7).capacity.tolist() == [7]


@pytest.mark.parametrize("top", ["Budget,2027", "Budget,900\nAvailable,800", "Budget (k€),900"])
def test_a_doubtful_budget_gets_a_question(saved, top):
    with pytest.raises(InputError, match="Give it with --capacity LIMIT"):
        read(saved(f"{top}\n\n{HEADER}{ALL}"))


def test_a_row_of_limits_is_not_read_in_part(saved):
    text = "Project,NPV,Cost,Staff\n" + lines("{},{},{},2") + "Limit,,1000,7\n"
    with pytest.raises(InputError, match='--capacity "Cost=1000" --capacity "Staff=7"'):
        read(saved(text))
