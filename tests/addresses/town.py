"""A made-up extract with two towns and a village, which all have a Church Road."""

from xml.sax.saxutils import quoteattr

ALDBY, BRINTON, COMBE = (52.0, 0.0), (52.1, 0.1), (52.2, -0.2)
# Each street runs east from its town's middle, 0.001 degrees north of the one before.
STREETS = [
    (ALDBY, "Church Road", "1 2 3 5 7a 8-12 14;16"),
    (ALDBY, "Mill Lane", "1 2 3 12 12b"),
    (ALDBY, "North Mill Lane", "1 4"),
    (ALDBY, "Saint Anne's Square", "1 2"),
    (ALDBY, "Müllerstraße", "4 6"),
    (ALDBY, "Rue de la Paix", "9 11"),
    (ALDBY, "Marszałkowska", "20"),
    (ALDBY, "улица Ленина", "5 7"),
    (ALDBY, "5th Avenue", "12"),
    (ALDBY, "125th Avenue", "3"),
    (ALDBY, "Calle Mayor", "8"),
    (ALDBY, "中山路", "100"),
    (BRINTON, "Church Road", "1 2 40"),
    (BRINTON, "Quay Street", "1 3"),
    (COMBE, "Church Road", "1"),
]
TAGS = {
    ALDBY: {"addr:city": "Aldby", "addr:postcode": "01234", "addr:country": "GB"},
    BRINTON: {"addr:city": "Brinton", "addr:postcode": "BR1 2XY"},
    COMBE: {},
}


def position(street, number, town=ALDBY):
    """Where that house stands."""
    here = [(name, numbers.split()) for place, name, numbers in STREETS if place == town]
    row = [name for name, _ in here].index(street)
    return round(town[0] + 0.001 * row, 6), round(town[1] + 0.0005 * here[row][1].index(number), 6)


def write_town(path):
    nodes, ways = [], []

    def tagged(tags):
        return "".join(f"<tag k={quoteattr(k)} v={quoteattr(v)}/>" for k, v in tags.items())

    def node(lat, lon, tags=None):
        head = f'<node id="{len(nodes) + 1}" version="1" lat="{lat:.7f}" lon="{lon:.7f}">'
        nodes.append(f"{head}{tagged(tags or {})}</node>")
        return len(nodes)

    def way(corners, tags):
        refs = "".join(f'<nd ref="{corner}"/>' for corner in corners)
        ways.append(f'<way id="{len(ways) + 1}" version="1">{refs}{tagged(tags)}</way>')
        return len(ways)

    def outline(lat, lon):
        steps = [(-1, -1), (-1, 1), (1, 1), (1, -1)]
        corners = [node(lat + north / 1e4, lon + east / 1e4) for north, east in steps]
        return [*corners, corners[0]]

    for town, street, numbers in STREETS:
        for number in numbers.split():
            tags = {"addr:street": street, "addr:housenumber": number, **TAGS[town]}
            node(*position(street, number, town), tags)
        lat, lon = position(street, numbers.split()[0], town)
        kind = "primary" if street == "Church Road" else "residential"
        other = {"name:cy": "Lôn y Felin"} if street == "Mill Lane" else {}
        ends = [node(lat - 0.0001, lon), node(lat - 0.0001, lon + 0.004)]
        way(ends, {"highway": kind, "name": street, **other})
    node(*COMBE, {"place": "village", "name": "Combe"})
    node(*ALDBY, {"place": "town", "name": "Aldby", "name:cy": "Trealdi"})
    way([node(52.02, 0), node(52.02, 0.002)], {"highway": "residential", "name": "Empty Way"})
    way(outline(52.1015, 0.102), {"addr:street": "Quay Street", "addr:housenumber": "5"})
    yard = way(outline(52.1015, 0.103), {})
    tags = tagged({"type": "multipolygon", "addr:street": "Quay Street", "addr:housenumber": "7"})
    member = f'<member type="way" ref="{yard}" role="outer"/>'
    relation = f'<relation id="1" version="1">{member}{tags}</relation>'
    path.write_text("\n".join(['<osm version="0.6">', *nodes, *ways, relation, "</osm>"]), "utf-8")
    return path
