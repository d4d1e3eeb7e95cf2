"""Writes the two tables of coordinate systems that the crates lack, from PROJ's database. Needs pyproj."""

import re
import sqlite3
import warnings
from pathlib import Path

import pyproj

warnings.simplefilter("ignore")
folder = Path(__file__).parent.parent / "src/input/formats/systems"
database = sqlite3.connect(Path(pyproj.datadir.get_data_dir()) / "proj.db")
credit = f"# From the EPSG and ESRI data of PROJ {pyproj.proj_version_str} (MIT), by scripts/systems.py.\n"

# Each name of a datum, with the lowest EPSG code of a geographic system on it.
datums = {}
for code, *names in database.execute("""
    select crs.code, datum.name, alias.alt_name from geodetic_crs crs
    join geodetic_datum datum on (datum.auth_name, datum.code) = (crs.datum_auth_name, crs.datum_code)
    left join alias_name alias on (alias.table_name, alias.auth_name, alias.code) = ('geodetic_datum', 'EPSG', datum.code)
    where crs.auth_name = 'EPSG' and crs.type = 'geographic 2D' and not crs.deprecated
    order by crs.code not between 4000 and 4999, crs.code"""):
    for name in filter(None, names):
        datums.setdefault(re.sub("[^a-z0-9+]", "", name.removeprefix("D_").lower()), code)
(folder / "datums.txt").write_text(credit + "".join(f"{name} {code}\n" for name, code in sorted(datums.items())))

# Each ESRI code on the Earth, with its definition and the code of its geographic system, which has the datum's shift.
lines = []
for (code,) in database.execute("select code from projected_crs where auth_name = 'ESRI' order by cast(code as int)"):
    system = pyproj.CRS(f"ESRI:{code}")
    try:
        definition = system.to_proj4()
    except pyproj.exceptions.CRSError:
        continue
    if definition and abs(system.ellipsoid.semi_major_metre - 6.375e6) < 1e4:
        base = system.geodetic_crs.to_json_dict().get("id", {})
        definition = re.sub(r" \+(no_defs|type=crs|x_0=0|y_0=0|units=m)(?= |$)", "", definition)
        lines.append(f"{code} {base['code'] if base.get('authority') == 'EPSG' else 0} {definition}\n")
(folder / "esri.txt").write_text(credit + "".join(lines))
