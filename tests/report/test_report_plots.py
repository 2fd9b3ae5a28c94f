import io
import math
import subprocess
import sys
from xml.etree import ElementTree

import pytest
import report_cases as cases

import swarmroute as sr
from swarmroute import plot
from swarmroute._report.picture import picture_bytes

matplotlib = pytest.importorskip("matplotlib")
Figure = pytest.importorskip("matplotlib.figure").Figure
pytestmark = pytest.mark.filterwarnings("error", "ignore:Glyph .* missing")


def lines(ax):
    return {line.get_label(): line.get_xydata().tolist() for line in ax.lines}


def test_route_map_marks_stops_lateness_and_the_depot():
    drawn = lines(plot.route_map(cases.worked()))
    assert drawn["Route 1"] == [[3, 0], [3, 4]]
    assert (drawn["Late"], drawn["Depot"]) == ([[3, 0]], [[0, 0]])


def test_geographic_map_has_longitude_across():
    ax = plot.route_map(cases.simple(coords=[(60, 5), (60, 6), (60, 7)], geographic=True))
    assert lines(ax)["Route 1"] == [[6, 60], [7, 60]]
    assert ax.get_aspect() == pytest.approx(2)


def spans_of(ax):
    return {
        bars.get_label(): [tuple(path.get_extents().intervalx) for path in bars.get_paths()]
        for bars in ax.collections
    }


def test_a_far_place_on_no_route_is_named_and_not_drawn():
    ax = plot.route_map(cases.simple(coords=[(0, 0), (1, 1), (2, 0), (900, 0)]), labels=True)
    assert ax.get_xlim()[1] < 3
    assert ax.texts[-1].get_text() == "Far off this map, and on no route: customer 3."


def test_breaks_reloads_and_several_windows_are_drawn():
    van = sr.VehicleType(4, breaks=[sr.Break(5, 3, 3)], reload_depots=[0], reload_time=2)
    plan = cases.simple(
        [[1, 0, 2]],
        coords=[(0, 0), (3, 0), (0, 4)],
        delivery=[0, 3, 4],
        windows=[None, None, [(1, 2), (18, 19)]],
        extra={"name": ["Yard", "Mill", "Inn"]},
        fleet=van,
    )
    ax = plot.timeline(plan)
    names, spans = [label.get_text() for label in ax.get_yticklabels()], spans_of(ax)
    assert sorted(names) == ["Break", "Inn", "Mill", "Reload at Yard"]
    assert (spans["Break"], spans["Reloading"]) == ([(3, 8)], [(11, 13)])
    assert spans["Window"] == [(3, 3), (1, 2), (18, 19)]
    loads, edges, _ = plot.load_profile(plan).patches[0].get_data()
    assert (loads.tolist(), edges.tolist()) == ([3, 0, 4, 0], [0, 1, 1.5, 2, 3])


def test_timeline_has_each_stop_against_its_window():
    ax = plot.timeline(cases.worked(), route=0)
    spans = spans_of(ax)
    assert [label.get_text() for label in ax.get_yticklabels()] == ["east", "north"]
    assert spans == {
        "Window": [(0, 2), (15, 20)],
        "Driving": [(0, 3), (8, 12)],
        "Waiting": [(12, 15)],
        "Serving": [(15, 20)],
        "Serving late": [(3, 8)],
    }


def test_timeline_of_many_stops_has_a_row_for_each_route():
    ax = plot.timeline(cases.scattered(90, 30))
    assert [label.get_text() for label in ax.get_yticklabels()] == ["Route 1", "Route 2", "Route 3"]


@pytest.mark.parametrize("unit", [1, "crates"])
def test_load_profile_in_one_unit(unit):
    ax = plot.load_profile(cases.fleets(), route=1, unit=unit)
    assert ax.patches[0].get_data().values.tolist() == [12, 14, 16, 18]
    assert lines(ax)["Capacity"][0][1] == 12


def test_convergence_figures():
    result = cases.searched(cases.worked())
    best = [[1, 190], [2, 150], [3, 150], [4, 115.5]]
    assert lines(plot.convergence(result)) == {"paper": best}
    assert lines(plot.gbest(result)) == {
        "gbest": [[1, 190], [2, 157], [3, 157], [4, 115.5]],
        "Best so far": best,
        "swap": [[2, 157]],
        "reverse": [[3, 157]],
    }


@pytest.mark.parametrize("draw", [plot.convergence, plot.gbest])
def test_first_plan_does_not_flatten_the_curve(draw):
    ax = draw(cases.searched(cases.worked(), (9000.0, 130.0, 120.0, 115.5)))
    low, high = ax.get_ylim()
    assert 100 < low < 115.5 and 130 < high < 150
    draw(cases.searched(cases.worked(), (500.0, 450.0, 400.0)), ax)
    low, high = ax.get_ylim()
    assert low < 115.5 and 500 < high < 600


@pytest.mark.parametrize("draw", [plot.convergence, plot.gbest])
@pytest.mark.parametrize("costs", [(), (5.0,), (math.inf, math.inf)])
def test_short_and_infinite_histories_are_drawn(draw, costs):
    ax = draw(cases.searched(cases.worked(), costs))
    ax.figure.draw_without_rendering()
    assert tuple(ax.lines[0].get_ydata()) == costs


@pytest.mark.parametrize("name", plot.__all__)
def test_draws_on_given_axes(name):
    ax = Figure().add_subplot()
    assert getattr(plot, name)(cases.searched(cases.worked()), ax) is ax
    assert ax.has_data()


@pytest.mark.parametrize("name", cases.ODD)
def test_odd_plans_are_drawn_without_a_warning(name):
    plan = cases.ODD[name]()
    figure, picture = Figure(), io.BytesIO()
    left, middle, right = figure.subplots(1, 3)
    plot.route_map(plan, left, labels=True)
    plot.timeline(plan, middle)
    plot.load_profile(plan, right)
    figure.savefig(picture, format="svg")
    assert ElementTree.fromstring(picture.getvalue()).tag.endswith("svg")


@pytest.mark.parametrize(
    ("draw", "message"),
    [
        (lambda: plot.route_map(cases.simple(coords=None, distance=cases.NO_ROAD)), "coordinates"),
        (lambda: plot.timeline(cases.worked(), route=1), "route"),
        (lambda: plot.timeline(cases.worked(), route=-1), "route"),
        (lambda: plot.load_profile(cases.fleets(), unit="litres"), "litres"),
        (lambda: plot.load_profile(cases.fleets(), unit=2), "unit"),
        (lambda: plot.route_map(cases.worked().problem), "Plan or a Result"),
        (lambda: plot.convergence(cases.worked()), "Result of solve"),
    ],
)
def test_bad_arguments_are_refused(draw, message):
    with pytest.raises(sr.InputError, match=message):
        draw()


def test_missing_matplotlib_names_the_extra(monkeypatch):
    monkeypatch.setitem(sys.modules, "matplotlib.figure", None)
    with pytest.raises(sr.InputError, match=r"\[plot\]"):
        plot.route_map(cases.worked())


def test_png_leaves_the_settings_alone():
    before = dict(matplotlib.rcParams.copy())
    assert picture_bytes(cases.hostile(), ".png").startswith(b"\x89PNG")
    assert dict(matplotlib.rcParams.copy()) == before


def test_svg_keeps_text_as_text_and_repeats_exactly():
    plan = cases.simple(name="<script>$x^2$</script>")
    picture = picture_bytes(plan, ".svg")
    elements = list(ElementTree.fromstring(picture).iter())
    assert "<script>$x^2$</script>: 1 route, cost 104.83" in [element.text for element in elements]
    assert not any(element.tag.endswith("script") for element in elements)
    assert picture == picture_bytes(plan, ".svg")


def test_write_picks_the_report_by_suffix(tmp_path):
    result = sr.solve(sr.example(), max_iterations=2)
    marks = {"html": b'id="search"', "png": b"PNG", "svg": b"<svg", "geojson": b"LineString"}
    for suffix, mark in marks.items():
        sr.write(result, tmp_path / f"plan.{suffix}")
        assert mark in (tmp_path / f"plan.{suffix}").read_bytes()


def test_matplotlib_is_imported_on_use_and_pyplot_never():
    script = """
import sys, swarmroute as sr, swarmroute.plot
assert "matplotlib" not in sys.modules
sr.plot.route_map(sr.evaluate(sr.Problem(coords=[(0, 0), (1, 1)], fleet=sr.VehicleType(1)), [[1]]))
assert "matplotlib" in sys.modules and "matplotlib.pyplot" not in sys.modules
"""
    done = subprocess.run([sys.executable, "-c", script], capture_output=True, text=True)
    assert done.returncode == 0, done.stderr
