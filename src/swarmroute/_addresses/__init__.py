"""Positions for addresses, from an OpenStreetMap extract, a server or an address book."""
