import airportsdata

from crewplan.model.airports import iata_airports


def test_the_airports_are_those_that_their_package_loads():
    loaded = airportsdata.load("IATA")
    assert iata_airports() == {code: (a["icao"], a["tz"], (a["lat"], a["lon"])) for code, a in loaded.items()}
