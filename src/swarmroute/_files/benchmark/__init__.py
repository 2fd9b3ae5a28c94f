"""Solomon, VRPLIB, LKH-3 and JD files, and their plans."""
