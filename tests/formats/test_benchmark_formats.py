import math

import numpy as np
import pytest
from format_samples import BENCHMARK_FILES, SAMPLES, edited, sample, saved

from swarmroute import InputError, VehicleType
from swarmroute._files.read import read
from swarmroute._pricing.evaluate import evaluate


def test_solomon():
    problem = read(SAMPLES / "solomon.txt")
    assert (problem.name, problem.rounding, problem.ids) == ("TINY", "none", (0, 1, 2, 3))
    assert problem.fleet == (VehicleType(10, 2, start_depot=0, end_depot=0),)
    assert problem.coords.tolist() == [[0, 0], [3, 4], [3, 0], [-1.5, 2]]
    assert problem.delivery.tolist() == [0, 2, 8, 4]
    assert problem.ready.tolist() == [0, 15, 0, 0]
    assert problem.due.tolist() == [100, 20, 12, 60]
    assert problem.service.tolist() == [0, 10, 10, 10]
    assert not problem.pickup.any() and np.isinf(problem.late_cost).all()


def test_wang_and_chen_put_delivery_first_and_lkh_pickup_first():
    expected = read(SAMPLES / "solomon.txt").replace(pickup=[0, 8, 2, 1], name="Tiny")
    assert read(SAMPLES / "wang_chen.txt") == expected
    assert read(SAMPLES / "lkh.vrpspdtw") == expected.replace(ids=[1, 2, 3, 4])


def test_distance_limits_travel_plus_service(tmp_path):
    problem = read(edited(tmp_path, "lkh.vrpspdtw", "DISTANCE : 0", "DISTANCE : 14"))
    assert [one.kind for one in evaluate(problem, [[3]]).violations] == ["duration"]


def test_jd():
    problem = read(SAMPLES / "jd.vrpsdptw")
    assert problem.coords is None
    assert problem.distance.tolist() == [[0, 100, 200], [300, 0, 400], [500, 600, 0]]
    assert problem.duration.tolist() == [[0, 11, 12], [13, 0, 14], [15, 16, 0]]
    assert (problem.delivery[1], problem.pickup[1]) == (0.25, 0.5)
    assert evaluate(problem, [[1, 2]]).cost == 30 + 0.5 * (100 + 400 + 500)


def test_jd_arcs_follow_the_nodes_own_numbers(tmp_path):
    first, second = "1,0.25,0.5,10,90,5\n", "2,1.5,0.75,20,80,5\n"
    problem = read(edited(tmp_path, "jd.vrpsdptw", first + second, second + first))
    assert (problem.ids, problem.distance[0].tolist()) == ((0, 2, 1), [0, 200, 100])


def test_jd_as_a_european_spreadsheet_saves_it(tmp_path):
    head, rows = sample("jd.vrpsdptw").split("NODE_SECTION")
    text = head.replace("\n", ";;\n") + "NODE_SECTION" + rows.replace(",", ";").replace(".", ",")
    assert read(saved(tmp_path, text)) == read(SAMPLES / "jd.vrpsdptw")


def test_cvrp_rounds_half_up_without_a_matrix():
    problem = read(SAMPLES / "cvrp.vrp")
    assert problem.distance is None and problem.fleet[0].count is None
    assert evaluate(problem, [[1]]).cost == 6
    assert evaluate(read(SAMPLES / "cvrp.vrp", rounding="none"), [[1]]).cost == 5


def test_vrptw_is_not_rounded(tmp_path):
    windows = "SERVICE_TIME : 9\nTIME_WINDOW_SECTION\n1 0 99\n3 5 50\n2 1 10\nDEPOT_SECTION"
    problem = read(edited(tmp_path, "cvrp.vrp", "DEPOT_SECTION", windows))
    assert problem.rounding == "none"
    assert (problem.due.tolist(), problem.service.tolist()) == ([99, 10, 50], [0, 9, 9])


@pytest.mark.parametrize(
    ("kind", "arc"),
    [
        ("EUC_2D", 2),
        ("EUC_2D\nSCALE: 100", 2.24),
        ("FLOOR_2D\nSCALE: 10", 2.2),
        ("FLOOR_2D\nSCALE: 100", 2.23),
        ("CEIL_2D", 3),
    ],
)
def test_scale_comes_before_rounding_and_a_note_names_the_flag(tmp_path, kind, arc):
    text = f"DIMENSION: 2\nEDGE_WEIGHT_TYPE: {kind}\nNODE_COORD_SECTION\n1 0 0\n2 1 2\nEOF"
    problem = read(saved(tmp_path, text))
    assert evaluate(problem, [[1]]).cost == pytest.approx(2 * arc)
    assert "--rounding none" in problem.notes[-1] and "every load is 0" in problem.notes[-2]
    exact = read(saved(tmp_path, text), rounding="none")
    assert evaluate(exact, [[1]]).cost == pytest.approx(2 * math.sqrt(5))
    assert "rounded" not in "".join(exact.notes)


def test_a_limit_on_duration_beside_windows_names_the_flag(tmp_path):
    more = "VEHICLES_MAX_DURATION: 9\nTIME_WINDOW_SECTION\n1 0 99\n2 50 60\n3 0 99\nDEPOT_SECTION"
    problem = read(edited(tmp_path, "cvrp.vrp", "DEPOT_SECTION", more))
    assert "--departure flexible" in problem.notes[-1]


def test_open_routes(tmp_path):
    assert read(edited(tmp_path, "cvrp.vrp", "CVRP", "OVRP")).fleet[0].end_depot is None


def test_own_numbers_with_the_depot_last(tmp_path):
    text = (
        "DIMENSION: 3\nCAPACITY: 5\nNODE_COORD_SECTION\n10 1 0\n20 2 0\n30 0 0\n"
        "DEMAND_SECTION\n30 0\n10 1\n20 2\nDEPOT_SECTION\n30\n-1\n"
    )
    problem = read(saved(tmp_path, text))
    assert (problem.ids, problem.depots) == ((10, 20, 30), (2,))
    assert problem.delivery.tolist() == [1, 2, 0]


def explicit(folder, layout, numbers):
    return saved(
        folder,
        f"DIMENSION: 4\nCAPACITY: 5\nEDGE_WEIGHT_TYPE: EXPLICIT\nEDGE_WEIGHT_FORMAT: {layout}\n"
        f"EDGE_WEIGHT_SECTION\n{numbers}\nDEMAND_SECTION\n2 1\n1 0\n3 2\n4 3\nEOF",
    )


@pytest.mark.parametrize(
    ("layout", "numbers"),
    [
        ("FULL_MATRIX", "9999 1 2 3 1\n-1 4 5 2 4 0 6 3 5 6 0"),
        ("UPPER_ROW", "1 2 3\n4 5\n6"),
        ("LOWER_COL", "1 2 3 4 5 6"),
        ("LOWER_ROW", "1\n2 4\n3 5 6"),
        ("UPPER_COL", "1 2 4 3 5 6"),
        ("UPPER_DIAG_ROW", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_COL", "0 1 2 3 0 4 5 0 6 0"),
        ("LOWER_DIAG_ROW", "0 1 0 2 4 0 3 5 6 0"),
        ("UPPER_DIAG_COL", "0 1 0 2 4 0 3 5 6 0"),
    ],
)
def test_matrix_layouts(tmp_path, layout, numbers):
    problem = read(explicit(tmp_path, layout, numbers))
    assert problem.distance.tolist() == [[0, 1, 2, 3], [1, 0, 4, 5], [2, 4, 0, 6], [3, 5, 6, 0]]
    assert problem.delivery.tolist() == [0, 1, 2, 3]


def test_a_matrix_may_be_asymmetric_and_lack_roads(tmp_path):
    problem = read(explicit(tmp_path, "FULL_MATRIX", "0 1 2 3\ninf 0 4 5\n2 4 0 6\n3 5 6 0"))
    assert (problem.distance[0, 1], problem.distance[1, 0]) == (1, math.inf)


@pytest.mark.parametrize(
    ("layout", "numbers", "message"),
    [
        ("LOWER_ROW", "1\n2 4\n3 5", "line 8: .* has 5 numbers, .* needs 6"),
        ("LOWER_ROW", "1\n2 4\n3 5 6\n7\n8", "line 9: .* has 8 numbers"),
        ("LOWER_ROW", "1\n2 -4\n3 5 6", "line 7: the distance -4 is negative"),
        ("LOWER_ROW", "1\nnan 4\n3 5 6", "line 7: .*'nan'"),
        ("FUNCTION", "1", "line 4: EDGE_WEIGHT_FORMAT FUNCTION"),
    ],
)
def test_bad_matrices(tmp_path, layout, numbers, message):
    with pytest.raises(InputError, match=message):
        read(explicit(tmp_path, layout, numbers))


def test_a_mixed_fleet_keeps_the_order_of_its_vehicles():
    problem = read(SAMPLES / "fleet.vrp")
    small = {"max_duration": 450, "max_distance": 50, "start_depot": 0, "end_depot": 0}
    large = {"max_duration": 450, "max_distance": 80, "start_depot": 4, "end_depot": 4}
    assert problem.fleet == (
        VehicleType((10, 3), 2, 100, **small),
        VehicleType((20, 6), 1, 200, distance_cost=2, **large),
        VehicleType((10, 3), 1, 100, **small),
    )
    assert (problem.depots, problem.rounding) == ((0, 4), "none")
    assert problem.skip_cost[1:4].tolist() == [math.inf, 25, math.inf]
    assert (problem.delivery[2].tolist(), problem.pickup[2].tolist()) == ([5, 2], [0, 1])
    assert problem.service.tolist() == [0, 5, 6, 7, 0]


MESSY = {
    "utf-16": lambda text: text.replace("\n", "\r\n").encode("utf-16"),
    "cp1252": lambda text: text.encode("cp1252"),
    "tabs": lambda text: text.replace(" ", "\t").replace("\n", "\t\n"),
    "hard spaces": lambda text: text.replace(" ", "\xa0"),
    "blank lines": lambda text: "\n" + text.replace("\n", "\n \n  "),
    "lower case": str.lower,
    "no last newline": str.rstrip,
    "comments": lambda text: "# exported\n" + text + "# done\n",
    "colons": lambda text: text.replace("_SECTION", "_SECTION :").replace(" : ", ":"),
}


@pytest.mark.parametrize("mess", MESSY)
@pytest.mark.parametrize("name", BENCHMARK_FILES)
def test_messy_saves_under_any_name(tmp_path, name, mess):
    problem = read(saved(tmp_path, MESSY[mess](sample(name)), "orders.csv"))
    assert problem.replace(name="") == read(SAMPLES / name).replace(name="")


def before_depots(section):
    return "cvrp.vrp", "DEPOT_SECTION", f"{section}\nDEPOT_SECTION"


@pytest.mark.parametrize(
    ("name", "old", "new", "message"),
    [
        ("lkh.vrpspdtw", "VRPSPDTW", "PDPTW", "line 16: node 2 names both a pickup and a delivery"),
        ("lkh.vrpspdtw", "TYPE : VRPSPDTW", "", "line 14: .* node numbers"),
        ("lkh.vrpspdtw", "2 0 15 20", "2 0 25 20", "line 16: ready: ready 25 is after due 20"),
        ("lkh.vrpspdtw", "10 2 8", "10 2 -8", "line 17: delivery: -8 is negative"),
        ("lkh.vrpspdtw", "4 0 0 60 10 1 4", "4 5 0 60 10 0 0", "line 18: .* last two columns"),
        ("cvrp.vrp", "CVRP", "VRPB", "TYPE VRPB is not supported"),
        ("cvrp.vrp", "CVRP", "CCVRP", "TYPE CCVRP is not supported"),
        ("cvrp.vrp", "CVRP", "VRPTW", "without TIME_WINDOW_SECTION"),
        ("cvrp.vrp", "EUC_2D", "GEO", "line 5: EDGE_WEIGHT_TYPE GEO"),
        ("cvrp.vrp", "CAPACITY", "CAPACTY", "line 6: CAPACTY .* did you mean CAPACITY"),
        ("cvrp.vrp", "CAPACITY : 10", "CAPACITY : 1,5", "line 6: .* decimals with a point"),
        ("cvrp.vrp", "CAPACITY : 10", "CAPACITY : 1\nCAPACITY : 2", "line 7: .* repeated"),
        ("cvrp.vrp", "DIMENSION : 3", "DIMENSION : 2", r"line 10: .* 3 rows, .*\(line 4\) says 2"),
        ("cvrp.vrp", "DIMENSION : 3", "DIMENSION : 4", "line 10: .* says 4"),
        ("cvrp.vrp", "DIMENSION : 3", "DIMENSION : 3000000000", "line 4: .* too many"),
        ("cvrp.vrp", "3 6 8", "2 6 8", r"line 10: node 2 is repeated \(see line 9\)"),
        ("cvrp.vrp", "3 6 8", "3 6 NaN", "line 10: .*'NaN'"),
        ("cvrp.vrp", "3 5\n", "7 5\n", "line 14: DEMAND_SECTION has node 7"),
        ("cvrp.vrp", "1\n-1", "9\n-1", "line 16: DEPOT_SECTION names node 9"),
        ("cvrp.vrp", "EOF", "EOF\n4 1", "line 19: '4 1' is not expected"),
        (*before_depots("MUTUALLY_EXCLUSIVE_GROUP_SECTION"), "GROUP_SECTION is not"),
        (*before_depots("LINEHAUL_SECTION\n1 0\n2 1\n3 1"), "both set delivery"),
        (*before_depots("BACKHAUL_SECTION\n1 0 0\n2 1 1\n3 1 1"), "line 16: .* 2 load unit"),
        ("fleet.vrp", "VEHICLES: 4", "VEHICLES: 5", "CAPACITY_SECTION has 4 rows, but VEHICLES"),
        ("fleet.vrp", "3 5\n4 1\n", "3 2\n4 1\n", "node 2, which is not in DEPOT_SECTION"),
        ("fleet.vrp", "3 200", "3 -200", "line 50: .* negative"),
        ("jd.vrpsdptw", "DIMENSION : 3", "DIMENSION : 5001", "line 3: .* with a matrix is 5,000"),
        ("jd.vrpsdptw", "1,2,400,14\n", "", "without the arc from 1 to 2"),
        ("jd.vrpsdptw", "1,2,400", "0,2,400", r"line 17: this arc is repeated \(see line 15\)"),
        ("jd.vrpsdptw", "1,2,400", "1,3,400", "line 17: .* names node 3"),
        ("jd.vrpsdptw", "400,14", "400,-14", "line 17: the time -14 is negative"),
        ("solomon.txt", "15          20", "25          20", "line 11: ready"),
        ("solomon.txt", "-1.5", "", "line 13: .* needs 7 numbers a row, not 6"),
        ("solomon.txt", "0         100", "0 0 0 100", "line 10: .* not 9"),
        ("wang_chen.txt", "   3         2", "   4         2", "line 13: the header says 4"),
    ],
)
def test_refusals_name_the_line(tmp_path, name, old, new, message):
    path = edited(tmp_path, name, old, new)
    with pytest.raises(InputError, match=message) as caught:
        read(path)
    assert str(caught.value).startswith(f"{path}: line ")
