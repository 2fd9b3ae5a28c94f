MOVE: tuple[object, bool, int]
