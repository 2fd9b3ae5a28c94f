"""Whatever the headers are, following the reader's advice never leads to another plan."""

import collections
import csv
import dataclasses
import io
import math
import random
import re

from table_samples import save

import swarmroute as sr

DAY = {
    "id": ["depot", "Mill", "Inn", "School", "Bar", "Farm"],
    "lat": [52.1, 52.13, 52.14, 52.05, 52.04, 52.11],
    "lon": [5.07, 5.16, 5.19, 5.08, 5.03, 5.22],
    "delivery": ["", 8, 3, 9, 4, 7],
    "pickup": ["", 1, 9, 2, 8, 0],
    "ready": ["07:00", "08:00", "08:00", "09:30", "08:10", "11:00"],
    "due": ["17:00", "08:20", "08:30", "10:00", "08:40", "11:30"],
    "service": ["", 10, 20, 10, 25, 5],
    "late_cost": ["", 0.5, 0.5, 1, 0.25, 2],
}
VANS = {
    "vehicle": ["V1", "V2", "V3"],
    "capacity": [12, 20, 9],
    "fixed_cost": [30, 70, 10],
    "shift_start": ["07:00", "07:30", "08:00"],
    "shift_end": ["16:00", "12:00", "15:00"],
    "max_stops": [2, 4, 2],
}
# Headers that are known, that only hint at the field, and that hint at another or at none.
OTHER_NAMES = {
    "id": "Kunde|id_pedido|门店|Müşteri",
    "lat": "dst_lat|Breitengrad|Y|Широта",
    "lon": "dst_lng|Longitud|X|Boylam",
    "delivery": "peso_kg|Liefermenge|Entrega|weight|Product weight|Kg per drop|Qty of bread|Size",
    "pickup": "Recogida|Leergut|取件数量|Kg per pickup|Returned jars qty|Glass weight collected",
    "ready": "order_start_time|Von|Début|Hora|Shutters open|Gate from|Not earlier|Morning",
    "due": "Time window to|Bis|fin|Time|Shutters close|Gate until|Cut|Evening",
    "service": "Standzeit|Duration|Minutes|Descarga|Minutes at door|tiempo_entrega_min|Wait",
    "late_cost": "Strafkosten Verspätung|Penalty|Late fine rate|Fine|Cost a minute",
    "vehicle": "Kenteken|Driver|车牌|Callsign",
    "capacity": "Nutzlast|vehicle_capacity|Size|Hold kg|Room",
    "fixed_cost": "Coste fijo|Cost|Daily hire cost|Hire",
    "shift_start": "Inizio turno|In|Clock start crew|On",
    "shift_end": "Fim jornada|Out|Clock end crew|Off",
    "max_stops": "Max paradas|Limit|Max stops a crew|Calls",
}


def disguised(folder, name, columns, dropped, chance=None):
    fields = [field for field in columns if field not in dropped]
    headers = list(fields)
    if chance:
        chance.shuffle(fields)
        headers = list(fields)
        for at in chance.sample(range(len(fields)), chance.randrange(4)):
            gibberish = "".join(chance.choices("bcfgjqvwz", k=6))
            headers[at] = chance.choice([*OTHER_NAMES[fields[at]].split("|"), gibberish])
    text = io.StringIO()
    csv.writer(text).writerows([headers, *zip(*map(columns.get, fields), strict=True)])
    return save(folder, text.getvalue(), name)


def gist(problem):
    """All that a plan depends on."""
    fleet = [dataclasses.replace(one, name="", driver="") for one in problem.fleet]
    late = problem.late_cost if min(problem.due) < math.inf else None
    return problem.replace(late_cost=late, ids=None, extra=None, load_names=None, fleet=fleet)


def follow(folder, dropped, chance=None):
    """The problem with every suggestion accepted, or None if one is lacking; and their number."""
    orders = disguised(folder, "orders.csv", DAY, dropped, chance)
    flags = {"fleet": disguised(folder, "fleet.csv", VANS, dropped, chance)}
    for accepted in range(10):
        layout = sr.inspect(orders, **flags)
        if not layout.questions:
            return gist(sr.read(orders, **flags)), accepted
        for question in layout.questions:
            pasteable = re.search(r'--column "?[a-z_.]+=(?!HEADER)', question.message)
            assert not pasteable or question.answers[0].suggested, question.message
        answers = [one for each in layout.questions for one in each.answers if one.suggested]
        if not answers:
            return None, accepted
        flags = layout.answer(answers[0])
    raise AssertionError("the questions do not end")


def test_accepting_every_suggestion_never_gives_another_problem(tmp_path):
    expected, outcomes = {}, collections.Counter()
    for seed in range(500):
        chance = random.Random(seed)
        dropped = tuple(chance.sample([*DAY, *VANS][3:], chance.choice([0, 0, 1])))
        found, accepted = follow(tmp_path, dropped, chance)
        outcomes["open" if found is None else "advised" if accepted else "read"] += 1
        if found is not None:
            if dropped not in expected:
                expected[dropped] = follow(tmp_path, dropped)[0]
            assert found == expected[dropped], seed
    assert min(outcomes[one] for one in ("open", "advised", "read")) > 30, outcomes
