"""Headers by their words, and whole exports in each language."""

import math

import pytest
from table_samples import load, said, save

from swarmroute import Break, InputError
from swarmroute._files.table.evidence.headers import FLEET, PLACES

ORDER_HEADERS = {
    "lat": "dst_lat|customerLatitude|Latitudine|Breedtegraad|客户纬度|Latitud destino",
    "lon": "dst_lng|Geo-Länge|Longitudine|Lengtegraad|經度",
    "ready": "order_start_time|Time window from|franja_inicio|Início Janela|Début du créneau|"
    "Lieferzeitfenster von|Venstertijd van|Orario dalle|最早送达时间|Heure de|twStart1",
    "due": "order_end_time|Time window to|Hora límite|Fim Janela|Livraison au plus tard|"
    "Anlieferung bis|Tijd tot|Fine fascia oraria|最晚收货时间|Heure à",
    "ready_2": "TimeWindowStart2|Von 2|Apertura tarde",
    "window": "Franja horaria|Créneau|Zeitfenster|Tijdvak|配送时段",
    "service": "svc_time|Stop (min)|Tiempo de servicio|Tempo de atendimento|Durée d'arrêt|"
    "Standzeit|Lostijd|Tempo di sosta|卸货时长",
    "delivery": "demanda|Qty to deliver|Liefermenge|Quantité livrée|Quantità|需求数量",
    "delivery_kg": "peso_kg|Poids (kg)|Gesamtgewicht in kg|Waga [kg]",
    "delivery_cajas": "Nº de cajas",
    "pickup": "Recogida|Abholmenge|Emballage retour|Quantità ritiro|Leergut",
    "pickup_weight": "weight_collected|Weight to pick up",
    "id": "id_pedido|Auftragsnummer|N° commande|Cod. Cliente|Klantnaam",
    "late_cost": "Penalización por retraso|Verspätungskosten",
}
FLEET_HEADERS = {
    "capacity": "vehicle_capacity|Capacidad de carga|Charge utile|Nutzlast|Portata|Laadvermogen",
    "capacity_t": "核定载重(t)",
    "vehicle": "vehicle_id|Driver name|Matrícula|Placa|Immatriculation|Kennzeichen|Targa|车牌号",
    "name": "Tipo de vehículo|Fahrzeugtyp|车型名称",
    "count": "Nº de vehículos|Anzahl Fahrzeuge|Number of trucks|Aantal",
    "shift_start": "vehicle_start|Schichtbeginn|Início Jornada|Heure de départ",
    "distance_cost": "Coût/km|Kosten pro km|Costo por km|每公里运输成本(元)",
    "break_start": "Pause ab|Lunch from",
}


def each(headers):
    return [(name, header) for name, texts in headers.items() for header in texts.split("|")]


@pytest.mark.parametrize(("name", "header"), each(ORDER_HEADERS))
def test_an_order_header(name, header):
    assert PLACES.meaning(header).name == name


@pytest.mark.parametrize(("name", "header"), each(FLEET_HEADERS))
def test_a_fleet_header(name, header):
    assert FLEET.meaning(header).name == name


@pytest.mark.parametrize(
    "header", ["Weight per item", "Delivery fee", "actual_start_time", "Pallet id", "l", "Descarga"]
)
def test_a_header_that_is_not_a_field(header):
    assert PLACES.meaning(header) is None


# One day: a delivery of 120.5 kg from 08:30 to 12:00, and a pickup of 80 kg from 14:00 to 16:00.
# Each takes 15 minutes. One van carries 1,200 kg from 07:00 to 17:00.
EXPORTS = {
    "German": (
        "Auftragsnr.;Kundennr.;PLZ;Breitengrad;Längengrad;Gewicht [kg];Lieferzeit von;"
        "Lieferzeit bis;Entladedauer (Min.);Auftragsart\n"
        "4711;10023;50667;52,13;5,16;120,5;08:30;12:00;15;Lieferung\n"
        "4712;10023;50667;52,14;5,19;80;14:00;16:00;15;Abholung\n",
        "Kennzeichen;Fahrer;Nutzlast (t);Schichtbeginn;Schichtende;Baujahr\n"
        "K-AB 1;Fahrer 1;1,2;07:00;17:00;2019\n",
    ),
    "French": (
        "N° commande;CP;Coordonnées GPS;Nb colis;Poids (kg);Créneau;Temps d'arrêt (mn);Type;Tél.\n"
        "C1;75001;52.13, 5.16;3;120,5;8h30 à 12h;15;Livraison;01 00 00 00 01\n"
        "C2;75002;52.14, 5.19;2;80;14h-16h;15;Enlèvement;01 00 00 00 02\n",
        "Immatriculation;Charge utile (kg);Heure de départ;Heure de retour\nAB-1;1200;7h;17h\n",
    ),
    "Portuguese": (
        "Nº Pedido;Latitude;Longitude;Peso Bruto (kg);Valor (R$);Início Janela;Fim Janela;"
        "Tempo de Atendimento;Operação;Data de Entrega\n"
        "1;52,13;5,16;120,5;1.500,00;08:30;12:00;00:15;Entrega;15/03/2030\n"
        "2;52,14;5,19;80;90,00;14:00;16:00;00:15;Coleta;15/03/2030\n",
        "Placa;Tipo de Veículo;Capacidade (kg);Jornada\nABC1D23;VUC;1200;07:00 às 17:00\n",
    ),
    "Spanish": (
        "Folio,Latitud,Longitud,Kg a entregar,Kg a recoger,Hora inicio,Hora fin,"
        "Tiempo de servicio (seg),Prioridad\n"
        "A,52.13,5.16,120.5,,8.5,12,900,1\nB,52.14,5.19,,80,14,16,900,2\n",
        "Unidad,Capacidad,Hora de salida,Hora de regreso\nU-1,1200,7,17\n",
    ),
    "Italian": (
        "Cod. Cliente;CAP;Latitudine;Longitudine;Peso;Dalle;Alle;Tempo di sosta;Consegna/Ritiro\n"
        "C1;20100;52.13;5.16;120.5;8.30;12.00;15;C\nC2;20121;52.14;5.19;80;14.00;16.00;15;R\n",
        "Targa;Portata;Inizio turno;Fine turno\nAB123CD;1200;7.00;17.00\n",
    ),
    "Dutch": (
        "Ordernummer,Huisnummer,Breedtegraad,Lengtegraad,Gewicht,Ophalen?,Venstertijd van,"
        "Venstertijd tot,Lostijd\n"
        "1,12,52.13,5.16,120.5,nee,08:30,12:00,15\n2,7,52.14,5.19,80,ja,14:00,16:00,15\n",
        "Kenteken,Laadvermogen,Starttijd,Eindtijd,Standplaats\n1-AB-2,1200,07:00,17:00,Utrecht\n",
    ),
    "Chinese": (
        "订单号,经度,纬度,货物重量(公斤),最早收货时间,最晚收货时间,卸货时长(分钟),订单类型\n"
        "D1,5.16,52.13,120.5,08:30,12:00,15,送货\nD2,5.19,52.14,80,14:00,16:00,15,取件\n",
        "车牌号,核定载重(吨),上班时间,下班时间\n京A1,1.2,07:00,17:00\n",
    ),
    "English, in two rows": (
        "Order,Position,,Time window,,Load,Stop time,Order type\n,Lat,Lon,From,To,kg,,\n"
        "a,52.13,5.16,8:30 AM,noon,120.5 kg,15 min,D\nb,52.14,5.19,2 PM,4 PM,80 kg,15 min,P\n",
        "Driver,Max load (kg),Working hours\nDriver 1,1200,7am-5pm\n",
    ),
    "a program's": (
        "orderId,src_lat,src_lon,dst_lat,dst_lon,order_weight,is_pickup,created_at,tw_open_sec,"
        "tw_close_sec,svc_time_sec\n"
        "a,52.1,5.07,52.13,5.16,120.5,0,2030-01-01 07:12:11,30600,43200,900\n"
        "b,52.1,5.07,52.14,5.19,80,1,2030-01-01 07:12:19,50400,57600,900\n",
        "vehicle_id,vehicle_capacity,vehicle_start,vehicle_end\nV1,1200,07:00,17:00\n",
    ),
    "Japanese": (
        "注文番号,顧客名,緯度,経度,重量(kg),配達開始時刻,配達終了時刻,作業時間(分),区分\n"
        "1,店,52.13,5.16,120.5,08:30,12:00,15,配達\n2,宿,52.14,5.19,80,14:00,16:00,15,集荷\n",
        "車両番号,最大積載量(トン),勤務開始,勤務終了\n1号,1.2,07:00,17:00\n",
    ),
    "Russian": (
        "№ заказа;Широта;Долгота;Вес, кг;Время с;Время до;Время разгрузки, мин;Тип операции\n"
        "1;52,13;5,16;120,5;08:30;12:00;15;Доставка\n2;52,14;5,19;80;14:00;16:00;15;Забор\n",
        "Госномер;Грузоподъёмность, т;Начало смены;Конец смены\nА001;1,2;07:00;17:00\n",
    ),
    "Turkish": (
        "SİPARİŞ NO;ENLEM;BOYLAM;AĞIRLIK (KG);Başlangıç Saati;Bitiş Saati;Hizmet (dk);İşlem\n"
        "1;52,13;5,16;120,5;08:30;12:00;15;Teslimat\n2;52,14;5,19;80;14:00;16:00;15;Toplama\n",
        "Plaka;Kapasite (kg);Vardiya Başlangıcı;Vardiya Bitişi\n34 AB 1;1200;07:00;17:00\n",
    ),
    "Indonesian": (
        "Nomor Pesanan,Lintang,Bujur,Berat (kg),Jam Buka,Jam Tutup,Waktu Layanan (menit),Jenis\n"
        "1,52.13,5.16,120.5,08:30,12:00,15,Kirim\n2,52.14,5.19,80,14:00,16:00,15,Jemput\n",
        "Plat Nomor,Kapasitas (kg),Jam Mulai Kerja,Jam Selesai Kerja\nB 1,1200,07:00,17:00\n",
    ),
    "Polish, at length": (
        "Numer zamówienia;Szerokość geograficzna;Długość geograficzna;Masa ładunku [kg];"
        "Okno czasowe;Czas obsługi (min);Typ zlecenia\n"
        "1;52,13;5,16;120,5;08:30-12:00;15;dostawa\n2;52,14;5,19;80;14:00-16:00;15;odbiór\n",
        "Nr rejestracyjny;Ladownosc (t);Początek zmiany;Koniec zmiany\nWA 1;1,2;07:00;17:00\n",
    ),
    "Polish": (
        "Nr;Klient;lat;lon;Waga;Od;Do;Czas rozładunku;Rodzaj\n"
        "1;Sklep;52,13;5,16;120,5;08:30;12:00;15;dostawa\n2;Bar;52,14;5,19;80;14:00;16:00;15;odbiór\n",
        "Pojazd;Ładowność;Od;Do\nBus;1200;07:00;17:00\n",
    ),
}


@pytest.mark.parametrize(("orders", "fleet"), EXPORTS.values(), ids=EXPORTS)
def test_one_day_in_each_language(tmp_path, orders, fleet):
    problem = load(tmp_path, orders, fleet=save(tmp_path, fleet, "fleet.csv"), depot=(52.1, 5.07))
    assert problem.coords.tolist() == [[52.1, 5.07], [52.13, 5.16], [52.14, 5.19]]
    assert (problem.delivery.tolist(), problem.pickup.tolist()) == ([0, 120.5, 0], [0, 0, 80])
    assert (problem.ready.tolist(), problem.due.tolist()) == ([0, 510, 840], [math.inf, 720, 960])
    assert problem.service.tolist() == [0, 15, 15]
    (van,) = problem.fleet
    assert (van.capacity, van.count, van.shift_start, van.shift_end) == (1200, 1, 420, 1020)


def test_a_fleet_in_other_units(tmp_path):
    fleet = (
        "Truck,Payload (lbs),Working hours,Cost per mile,Hourly rate,Range (m),Speed (km/h),"
        "Break (min),Break from,Break until,Available,Return to depot\n"
        "T1,1000,8,1.609344,30,90000,30,45,11:00,13:00,yes,no\nT2,1000,8,1,30,90000,30,,,,no,yes\n"
    )
    orders = "id,lat,lon,delivery_kg\ndepot,52,5,\na,52.1,5,3\n"
    problem = load(tmp_path, orders, fleet=save(tmp_path, fleet, "fleet.csv"))
    first, second = problem.fleet
    assert first.capacity == pytest.approx(453.59237)
    assert (first.max_duration, first.distance_cost, first.duration_cost) == (480, 1, 0.5)
    assert (first.max_distance, first.speed_factor, first.end_depot) == (90, 0.75, None)
    assert first.breaks == (Break(45, 660, 735),)
    assert (first.count, second.count, second.end_depot) == (1, 0, 0)
    assert said(problem, "'Payload (lbs)' is converted to kg")


@pytest.mark.parametrize(
    ("header", "cell"),
    [
        ("coordinates", '"(52.1, -5.25)"'),
        ("lng/lat", "-5.25 52.1"),
        ("geometry", "POINT (-5.25 52.1)"),
        ("GPS", "52°06'N 5°15'W"),
    ],
)
def test_a_position_in_one_cell(tmp_path, header, cell):
    assert load(tmp_path, f"id,{header}\ndepot,{cell}\n").coords.tolist() == [[52.1, -5.25]]


def test_d_and_c_may_be_a_depot_and_its_customers(tmp_path):
    problem = load(tmp_path, "x,y,type,demand\n0,0,D,0\n1,1,C,3\n2,2,C,4\n")
    assert (problem.delivery.tolist(), problem.pickup.any()) == ([0, 3, 4], False)


def test_two_orders_for_one_customer(tmp_path):
    text = "order id,customer id,x,y,delivery\n,depot,0,0,\nO1,K1,1,1,2\nO2,K1,1,1,3\n"
    problem = load(tmp_path, text)
    assert (problem.ids, problem.extra["customer id"][2]) == (("depot", "O1", "O2"), "K1")


def test_loads_are_chosen_by_the_capacity(tmp_path):
    text = "id,x,y,quantity,weight,volume\ndepot,0,0,,,\na,1,1,2,600,1.5\n"
    with pytest.raises(InputError, match=r"quantity=N,weight=N,volume=N.* --capacity UNIT=900"):
        load(tmp_path, text, capacity=900)
    problem = load(tmp_path, text, capacity={"kg": 900})
    assert problem.delivery.tolist() == [0, 600] and said(problem, "Nothing limits 'volume'")
    assert load(tmp_path, text, capacity=[5, 900, 3]).delivery[1].tolist() == [2, 600, 1.5]


def test_a_volume_counts_once_there_is_a_capacity_for_it(tmp_path):
    text = "id,x,y,delivery_kg,volume_m3\ndepot,0,0,,\na,1,1,600,1.5\n"
    assert load(tmp_path, text).load_names == ("kg",)
    fleet = save(tmp_path, "capacity_kg,capacity_m3\n900,7\n", "fleet.csv")
    assert load(tmp_path, text, fleet=fleet).delivery[1].tolist() == [600, 1.5]
