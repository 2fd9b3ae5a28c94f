Route #1: 4 6
Route #2: 2 5 3
Route #3: 1
Cost 151.893555097
