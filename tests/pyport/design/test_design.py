from dataclasses import replace

import pytest

from pyport import Line, Network, load_network, optimize


def test_only_the_thesiss_networks_are_set_beside_its_tables():
    assert "would show $354,34" in optimize("table-ix").basis()[-1]  # Table IX
    stated = optimize("table-ix", rates={"R7": 7000, "HSA": 1200})
    assert any("a little dearer" in sentence for sentence in stated.basis())
    own = replace(stated.network, lines=[replace(stated.network.lines[0], length_miles=91)])
    assert not any("thesis" in note for note in optimize(own).notes)


def test_each_column_of_the_tables_has_table_is_figure():
    def figures(table):
        return [float(cell.replace(",", "")) for cell in table.rows[0][1:]]

    conditions, groups, money = map(figures, optimize("table-i").tables())
    horsepower = 106.4 * 50 / 0.65  # The thesis leaves out the pumps' efficiency.
    assert conditions == pytest.approx(
        [50, 0, 1000, 10, 0.2791, 6.09, 1074, 273.5, horsepower], 2e-3
    )
    pumps = 479068 / 0.65
    assert money == pytest.approx([1292500, pumps, 22500, 1315000 + pumps, 567374], rel=1e-3)
    assert [sum(groups[:-1]), groups[-1]] == pytest.approx([0.05356] * 2, abs=3e-5)


def test_a_reader_is_told_that_an_existing_pipe_is_charged_for():
    network = Network([Line(name="a", length_miles=9, supply_tpd=400, diameter_inches=6)])
    assert "charged for like a new one" in optimize(network).basis()[0]
    assert "charged" not in " ".join(optimize("table-i").basis())


def test_places_are_in_the_rows_and_tables_only_if_the_network_names_them():
    upper = Line(name="1", from_place="Libby", to="2", length_miles=9, supply_tpd=400)
    design = optimize(
        Network([upper, Line(name="2", from_place="Troy", length_miles=9)], plant="M")
    )
    assert [(row["from"], row["to_place"]) for row in design.lines()] == [
        ("Libby", "Troy"),
        ("Troy", "M"),
    ]
    assert design.tables()[0].rows[0][:3] == ["1", "Libby", "Troy"]
    assert "from" not in optimize(load_network("table-i")).lines()[0]
