Route #1: 1 4 5 0 7 8 0 6 2
Route #2: 3
Cost 156.824677746
