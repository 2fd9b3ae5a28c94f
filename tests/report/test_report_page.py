"""What the page says, read without a browser."""

import math
import re
from dataclasses import replace
from xml.etree import ElementTree

import pytest
import report_cases as cases
from hypothesis import given, settings
from hypothesis import strategies as st

import swarmroute as sr
from swarmroute._pricing.changes import replanned
from swarmroute._report import markup, routes, words
from swarmroute._report.page import html_page
from swarmroute._report.shapes import Axis


def parse(item):
    """The page's <main>, which is well-formed XML."""
    page = html_page(item).encode().decode()
    return ElementTree.fromstring(re.search("<main>.*</main>", page, re.DOTALL)[0])


def section(main, key):
    return main.find(f".//section[@id='{key}']")


def rows(main, key):
    found = section(main, key).findall(".//tbody/tr")
    return [["".join(cell.itertext()).strip() for cell in row] for row in found]


def test_costs_by_part_add_up():
    assert [(row[0], row[-1]) for row in rows(parse(cases.worked()), "costs")] == [
        ("Vehicles", "100.00"),
        ("Distance", "12.00"),
        ("Arriving early", "1.50"),
        ("Arriving late", "2.00"),
        ("Total", "115.50"),
    ]


def test_stops_have_ids_times_and_loads():
    assert rows(parse(cases.worked()), "stops") == [
        ["", "yard", "", "leaves 0", "", "", "10", "10", "", ""],
        ["1", "east", "0–2", "3 1 late", "", "8", "2", "4", "", ""],
        ["2", "north", "15–20", "12 waits 3", "", "2", "8", "10", "", ""],
        ["", "yard", "", "ends 25", "", "10", "", "10", "", ""],
    ]


def test_timeline_is_drawn_to_scale():
    strip = section(parse(cases.worked()), "stops").findall(".//svg")[2]
    drawn = {
        bar.get("class"): (float(bar.get("x")), float(bar.get("width")))
        for bar in strip.iter("rect")
    }
    # The axis runs from 0 to 25, so one unit of time is 4%.
    assert drawn == {"window": (60, 20), "drive": (32, 16), "wait": (48, 12), "serve": (60, 20)}


def test_late_customer_has_a_reason():
    assert rows(parse(cases.worked()), "late") == [
        ["1", "east", "0–2", "3", "1", "2.00", "Leaves yard at 0; the drive takes 3."]
    ]


def test_faults_are_listed_with_their_reasons():
    plan = cases.fleets()
    main = parse(plan)
    assert rows(main, "unserved") == [["shop 9", plan.unserved[9]]]
    assert rows(main, "skipped") == [["shop 10", plan.skipped[10]]]
    assert rows(main, "broken") == [["2", str(broken)] for broken in plan.violations]
    assert "1 customer unserved, 2 limits broken" in html_page(plan)


def test_limit_of_the_whole_fleet_is_listed():
    plan = cases.simple(routes=[[1], [2]], fleet=sr.VehicleType(10, count=1))
    assert rows(parse(plan), "broken") == [["All", str(plan.violations[0])]]


def test_real_fleet_shows_types_depots_and_each_load_unit():
    main = parse(cases.fleets())
    assert [(row[0], *row[-2:]) for row in rows(main, "routes")] == [
        ("1truck, from West", "200 / 900", "12 / 40"),
        ("2bike, from East, no return", "300 / 250", "18 / 12"),
        ("3van, from East, to West", "200 / 400", "12 / 20"),
    ]
    assert len(section(main, "routes").findall(".//td[@class='load over']")) == 2
    open_route = section(main, "map").find(".//g[@data-route='1']")
    assert open_route.find("polyline[@class='back']") is None


def test_stops_have_names_addresses_and_a_way_there():
    stop = section(parse(cases.addressed()), "stops").findall(".//tr[@data-stop]")[1]
    parts = ["".join(part.itertext()) for part in stop[1]]
    assert parts == ["Laden 2", "Am Markt 3, Kleve · SO-2 · 555 0102"]
    assert stop.find(".//a[@target]").get("href").endswith("destination=52.002000%2C5.000000")


def test_without_a_position_the_link_goes_to_the_address():
    main = parse(cases.simple(extra={"address": ["", "Kade 1 & 2/#", ""]}))
    assert [link.get("href").split("=")[-1] for link in main.iter("a")] == [
        "Kade%201%20%26%202%2F%23"
    ]


@pytest.mark.parametrize(
    "headers",
    [
        "Customer Name|Delivery address|Phone|Delivery notes|Customer ID|E-mail address",
        "clientName|streetName|contactPhone|comments|Driver name|Contact name",
        "Razón social|Dirección|Teléfono|Observaciones|Código cliente|Producto",
        "Nome|Endereço|Celular|Obs|Nome do motorista|Pedido",
        "Nom du client|Adresse de livraison|Tél.|Consignes|Adresse de facturation|Ref client",
        "Firma|Lieferanschrift|Telefonnummer|Bemerkung|Kundennummer|Rechnungsadresse",
        "Klantnaam|Straatnaam|Telefoon|Opmerkingen|Klantnummer|Artikel",
        "Ragione sociale|Indirizzo|Cellulare|Note|Codice cliente|Autista",
        "客户名称|收货地址|联系电话|备注|客户编号|商品名称",
    ],
)
def test_columns_are_found_by_their_words(headers):
    name, address, phone, notes, *others = headers.split("|")
    extra = {header: [header] * 3 for header in (*others, notes, phone, address, name)}
    problem = cases.simple(extra=extra).problem
    found = words.labels(problem)
    assert [found.name(1), found.address(1), found.phone(1)] == [name, address, phone]
    assert (found.instruction(1), found.others) == (notes, others)


def test_a_working_day():
    main = parse(cases.working_day())
    assert [[*row[1:4], *row[5:8]] for row in rows(main, "stops")] == [
        ["yard", "", "leaves 08:00", "", "5", "5"],
        ["a", "08:00–10:00", "08:10 set-up 5 min", "5", "2", "2"],
        ["Break", "08:25–08:25", "08:25 until 08:55", "", "", "2"],
        ["Reload at yard", "", "09:05 until 09:20", "2", "4", "4"],
        ["b", "10:00–11:00", "09:40 waits 20 min", "4", "", "0"],
        ["yard", "", "ends 10:30", "", "", "0"],
    ]
    assert "2 trips · overtime 30 min" in "".join(main.find(".//summary").itertext())
    assert ["Overtime", "", "60.00"] in rows(main, "costs")
    drawn = {bar.get("class") for bar in section(main, "routes").iter("rect")}
    assert drawn == {"drive", "setup", "serve", "break", "reload", "wait", "overtime"}


def test_notes_changes_and_numbers_after_replanning():
    before = cases.addressed()
    after = sr.evaluate(before.problem.replace(notes=["Read <so>."]), [[3, 4, 5]])
    main = parse(replace(replanned(before, after), notes=("And so.",)))
    assert [item.text for item in section(main, "notes").iter("li")] == ["Read <so>.", "And so."]
    assert [row[1:] for row in rows(main, "changes")] == [
        ["dropped", "1", "08:00", "", ""],
        ["dropped", "1", "08:05", "", ""],
        ["dropped", "2", "08:10", "", ""],
        ["moved to another route", "1", "08:10", "2", "08:00"],
    ]
    assert {button.text for button in main.findall(".//button[@class='badge']")} == {"2"}
    assert main.find(".//details").get("id") == "route-2"


def test_a_very_large_plan_says_what_it_leaves_out(monkeypatch):
    monkeypatch.setattr(routes, "_MOST_STOPS", 10)
    monkeypatch.setattr(markup, "_MOST_ROWS", 3)
    plan = cases.scattered(30, 5)
    main = parse(sr.evaluate(plan.problem, plan.routes[:5]))
    assert [len(rows(main, key)) for key in ("routes", "stops", "unserved")] == [2, 14, 3]
    for key, said in [("routes", "2 of 5"), ("stops", "2 of 5"), ("unserved", "3 of 5")]:
        assert said in section(main, key).find("p[@class='more']").text


def test_map_needs_coordinates():
    assert section(parse(cases.simple()), "map") is not None
    assert section(parse(cases.simple(coords=None, distance=cases.NO_ROAD)), "map") is None


def test_map_has_north_up_and_east_right():
    plan = cases.simple(coords=[(60, 5), (60.1, 5), (60, 5.2)], geographic=True)
    points = section(parse(plan), "map").find(".//polyline").get("points").split()
    depot, north, east = (complex(*map(float, point.split(","))) for point in points[:3])
    # At this latitude a degree of longitude is half as long as one of latitude.
    assert (north - depot) / (east - depot) == pytest.approx(-1j, abs=0.01)
    assert (east - depot).real > 0


def test_only_a_result_has_convergence():
    assert section(parse(cases.worked()), "search") is None
    chart = section(parse(cases.searched(cases.worked())), "search").find("svg")
    assert chart.get("aria-label") == "The best cost went from 190.00 to 115.50."


@pytest.mark.parametrize("costs", [(), (5.0,), (0.0, 0.0), (math.inf,), (math.inf, 3.0)])
def test_short_and_infinite_histories(costs):
    search = section(parse(cases.searched(cases.worked(), costs)), "search")
    assert (search.find("svg") is not None) == any(map(math.isfinite, costs))


@pytest.mark.parametrize("name", cases.ODD)
def test_odd_plans_give_a_whole_page(name):
    plan = cases.ODD[name]()
    main = parse(plan)
    assert len(main.findall(".//tr[@data-stop]")) == sum(len(route.stops) for route in plan.routes)
    values = [value for element in main.iter() for value in element.attrib.values()]
    assert not re.search(r"(?<![a-z])(nan|inf)(?![a-z])", " ".join([*values, *main.itertext()]))


@settings(max_examples=30)
@given(st.text(st.characters(exclude_categories=["Cc", "Cs", "Cn", "Z"]), min_size=1))
def test_any_id_comes_back_as_typed(name):
    main = parse(cases.simple(ids=[f"{name} depot", name, f"{name} 2"]))
    assert rows(main, "stops")[1][1] == name


@given(st.lists(st.floats(-1e100, 1e100) | st.just(math.inf)), st.booleans())
def test_axis_covers_its_values_with_few_ticks(values, clock):
    axis = Axis.over(values, 8, clock=clock)
    assert 2 <= len(axis.ticks) <= 11
    for value in filter(math.isfinite, values):
        assert axis.clip(value) == pytest.approx(value)
        assert 0 <= axis.percent(value) <= 100.001


def test_times_and_figures_read_plainly():
    problem = cases.fleets().problem
    assert [words.moment(problem, time) for time in (545, 1530)] == ["09:05", "01:30+1"]
    assert [words.period(problem, span) for span in (0.2, 75)] == ["<1 min", "1 h 15 min"]
    nameless = problem.replace(load_names=None)
    assert [words.amounts(one, [0, 2.5]) for one in (problem, nameless)] == [
        ["2.5 crates"],
        ["0 / 2.5"],
    ]
    shown = [words.figure(value) for value in (1200, 0.5, 1e-6, -0.0, math.inf)]
    assert shown == ["1,200", "0.5", "1e-06", "0", "∞"]
