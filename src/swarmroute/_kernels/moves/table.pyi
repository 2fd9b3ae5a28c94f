NAMES: tuple[str, ...]
TABLE: dict[str, tuple[int, bool, int]]
