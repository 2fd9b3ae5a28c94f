"""The names that people give their columns."""

from __future__ import annotations

import difflib
import re
import unicodedata
from collections.abc import Iterable, Mapping
from typing import NamedTuple

from .cells import Cell, plain

_LOOSE = 1000  # the first rank of a name that often means something else
_LONGEST_NAME = 80
_UNITS = {
    **dict.fromkeys(("min", "mins", "minutes", "分钟", "分"), 1.0),
    **dict.fromkeys(("h", "hr", "hrs", "hours", "小时"), 60.0),
    **dict.fromkeys(("s", "sec", "secs", "seconds", "秒"), 1 / 60),
    **dict.fromkeys(("km", "公里", "deg", "degrees", "wgs84", "eur", "usd", "gbp", "元"), 1.0),
    "hh_mm": 1.0,
}
# After "delivery" or "pickup", these words mean that the column is not a load.
_NOT_UNITS = re.compile(
    r"(?:^|_)(?:date|day|week|time|window|slot|start|end|from|to|until|address|street|city|zip|"
    r"postcode|notes?|id|no|nr|number|ref|code|zone|area|route|cost|fee|price|charge|type|status|"
    r"priority|phone|contact|instructions|order|sequence|duration|minutes|min|lat|lon|lng|"
    r"latitude|longitude|floor)(?:_|$)|时间|日期|地址|单号|电话|费"
)


def key(cell: Cell) -> str:
    """A name without its case, accents or punctuation: "Délai (min)" is delai_min."""
    letters = unicodedata.normalize("NFKD", plain(cell))
    bare = "".join(letter for letter in letters if not "\u0300" <= letter <= "\u036f")
    return "_".join(re.findall(r"[^\W_]+", unicodedata.normalize("NFC", bare)))


class Meaning(NamedTuple):
    """What a header stands for. Of two columns for one field, the lower `rank` is used.

    `unit` is a load's unit, and `scale` turns the header's unit of time into minutes.
    """

    field: str
    rank: int
    unit: str = ""
    scale: float = 1.0

    @property
    def loose(self) -> bool:
        return self.rank >= _LOOSE


class Vocabulary:
    """Maps headers to fields. In `names`, those after a bar are loose, and rank in their order."""

    def __init__(
        self,
        names: Mapping[str, str],
        loads: Iterable[str] = (),
        measures: Mapping[str, str] | None = None,
    ) -> None:
        self._loads = tuple(loads)
        self._measures = measures or {}
        self._names: dict[str, Meaning] = {}
        for field, others in names.items():
            firm, _, loose = others.partition("|")
            ranks = {field: 0, **dict.fromkeys(firm.split(), 1)}
            ranks.update((name, rank) for rank, name in enumerate(loose.split(), _LOOSE))
            for name, rank in ranks.items():
                self._names[name.replace("_", "")] = Meaning(field, rank)

    def meaning(self, header: Cell) -> Meaning | None:
        name = key(header)
        if not name or len(name) > _LONGEST_NAME:
            return None
        if exact := self._names.get(name.replace("_", "")):
            return exact
        words = name.split("_")
        for cut in range(len(words) - 1, 0, -1):
            known, unit = self._names.get("".join(words[:cut])), "_".join(words[cut:])
            if known is None:
                continue
            if known.field in self._loads:
                return None if _NOT_UNITS.search(unit) else known._replace(unit=unit)
            if unit in _UNITS:
                return known._replace(scale=_UNITS[unit])
        if field := self._measures.get(words[0]):
            unit = "_".join(words[1:]) or name
            return None if _NOT_UNITS.search(unit) else Meaning(field, _LOOSE, unit)
        return None

    def score(self, cells: Iterable[Cell]) -> int:
        """How much a row looks like the header: the number of fields that it names."""
        meanings = (self.meaning(cell) for cell in cells if isinstance(cell, str))
        return len({meaning.field for meaning in meanings if meaning})

    def resembles(self, header: Cell) -> tuple[str, str] | None:
        """The field, and any load unit, that an unknown header is a slip of the finger from."""
        first, _, rest = key(header).partition("_")
        whole = first + rest.replace("_", "")
        for name, meaning in self._names.items():
            if meaning.loose or not name.isascii():
                continue
            if _is_slip(whole, name):
                return meaning.field, ""
            load = meaning.field in self._loads and not _NOT_UNITS.search(rest)
            if load and _is_slip(first, name):
                return meaning.field, rest
        return None

    def nearest(self, header: Cell) -> str | None:
        """The field whose own name is roughly like an unknown header."""
        fields = {meaning.field for meaning in self._names.values()}
        return next(iter(difflib.get_close_matches(key(header), fields, 1, cutoff=0.72)), None)


def _is_slip(typed: str, name: str) -> bool:
    """One letter added, dropped, changed or swapped; in a short name, only swapped or doubled."""
    if typed == name or abs(len(typed) - len(name)) > 1:
        return False
    if len(name) < 5:
        return len(name) > 2 and set(typed) == set(name) and typed[0] == name[0]
    same = next((at for at, (a, b) in enumerate(zip(typed, name, strict=False)) if a != b), None)
    if same is None:
        return True
    left, right = typed[same:], name[same:]
    swapped = left[:2] == right[1::-1] and left[2:] == right[2:]
    return swapped or left[1:] in (right, right[1:]) or left == right[1:]


PLACES = Vocabulary(
    {
        "id": "customer_id cust_id client_id stop_id location_id place_id node_id site_id "
        "customer_no cust_no customer_number customer_code 编号 客户编号 客户id 节点编号 | "
        "order_id order_no order_number 订单号 订单编号 code ref reference customer client node "
        "stop name customer_name location place site 客户 客户名称 名称 门店 节点 "
        "no nr number 序号 index",
        "kind": "| type node_type stop_type location_type role 类型 类别 节点类型",
        "x": "x_coord x_coordinate coord_x easting 横坐标 x坐标 坐标x",
        "y": "y_coord y_coordinate coord_y northing 纵坐标 y坐标 坐标y",
        "lat": "latitude breitengrad latitud 纬度",
        "lon": "lng long longitude langengrad longitud 经度",
        "delivery": "deliveries deliver demand delivery_qty delivery_quantity delivery_amount "
        "delivery_demand drop_off unload 送货 送货量 配送量 需求 需求量 送货需求 送货需求量 "
        "卸货量 | quantity qty drop load 数量",
        "pickup": "pickups pickup_qty pickup_quantity pickup_amount pickup_demand collect "
        "collection returns empties 取货 取货量 回收量 退货量 集货量 取货需求 取货需求量 | "
        "return pick",
        "ready": "ready_time earliest earliest_time earliest_arrival open opens open_time opening "
        "opening_time window_start window_open window_from time_window_start tw_start tw_early "
        "time_from delivery_from 最早时间 最早到达时间 最早服务时间 开始时间 时间窗开始 左时间窗 "
        "时间窗下限 | start_time from start",
        "due": "due_time latest latest_time latest_arrival close closes close_time closing "
        "closing_time deadline window_end window_close window_to time_window_end tw_end tw_late "
        "time_to delivery_to 最晚时间 最晚到达时间 最晚服务时间 结束时间 截止时间 时间窗结束 "
        "右时间窗 时间窗上限 | due_date end_time until to end",
        "window": "time_window delivery_window 时间窗 | time_slot opening_hours",
        "service": "service_time service_duration stop_time stop_duration dwell dwell_time "
        "unloading_time 服务时间 服务时长 装卸时间 | duration",
        "early_cost": "early_penalty earliness_cost earliness_penalty 早到惩罚 早到成本",
        "late_cost": "late_penalty lateness_cost lateness_penalty 迟到惩罚 迟到成本 晚到惩罚",
        "max_earliness": "max_early 最大提前时间",
        "max_lateness": "max_late max_delay 最大延迟时间",
        "skip_cost": "skip_penalty prize 放弃成本",
    },
    loads=("delivery", "pickup"),
    measures=dict.fromkeys(("weight", "volume", "重量", "体积"), "delivery"),
)

FLEET = Vocabulary(
    {
        "name": "vehicle_type 车型 | vehicle type 名称 车辆类型 车辆 id vehicle_id index",
        "capacity": "cap payload max_load 容量 载重 载重量 最大载重",
        "count": "vehicles available num_vehicles num_available 数量 车辆数 | number quantity qty",
        "fixed_cost": "vehicle_cost 固定成本",
        "distance_cost": "cost_per_km cost_per_distance 距离成本 每公里成本",
        "duration_cost": "time_cost cost_per_minute 时间成本",
        "shift_start": "shift_from 班次开始 开始时间 | start_time ready start from",
        "shift_end": "shift_to 班次结束 结束时间 | end_time due end to",
        "window": "shift 班次",
        "max_duration": "max_time 最长时间 最大时长",
        "max_distance": "max_km range 最大里程 最大距离",
        "max_stops": "max_customers 最大站点数",
        "start_depot": "depot home_depot 车场 仓库 出发车场",
        "end_depot": "return_depot 返回车场",
        "open": "open_route 开放路线",
    },
    loads=("capacity",),
)

ARCS = Vocabulary(
    {
        "from": "from_id origin origin_id source 起点",
        "to": "to_id destination destination_id target 终点",
        "distance": "km 距离",
        "duration": "time travel_time minutes 时间",
    }
)

SHEET = Vocabulary(
    {"route": "", "vehicle": "vehicle_type", "stop": "", "id": "", "planned_route": ""}
)
