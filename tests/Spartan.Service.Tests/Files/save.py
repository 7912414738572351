"""Has GDAL, openpyxl, XlsxWriter, LibreOffice and R write the files in Saved/. The tests repeat the formulas of the values."""
import bz2
import datetime
import gzip
import json
import lzma
import os
import shutil
import sqlite3
import subprocess
import tarfile
import tempfile
import zipfile
from pathlib import Path

import numpy as np
import openpyxl
import xlsxwriter
from osgeo import gdal, ogr, osr

SAVED = Path(__file__).resolve().parent / "Saved"
NORTH_UP = (500000, 10, 0, 5300360, 0, -20)
TILES = "TILED=YES BLOCKXSIZE=16 BLOCKYSIZE=16"
CUSTOM = "+proj=laea +lat_0=47 +lon_0=13 +ellps=GRS80"
SITES = [(500000.5 + 7 * i, 5300000.25 + i * i, None if i == 2 else 1.125 * i - 3, f"Brønn {i}") for i in range(6)]


def run(*words):
    subprocess.run(words, check=True, stdout=subprocess.DEVNULL)


def keep(name, folder="."):
    (SAVED / folder).mkdir(parents=True, exist_ok=True)
    shutil.copy(name, SAVED / folder)


def pack(name, members, folder="."):
    with zipfile.ZipFile(name, "w", zipfile.ZIP_DEFLATED) as archive:
        for member, content in members.items():
            archive.writestr(member, content)
    keep(name, folder)


def parts(stem):
    return {file.name: file.read_bytes() for file in sorted(Path().glob(f"{stem}.???"))}


def raster(name, kind="Float32", options="", scale=1, offset=0, bands=1, nodata=None, driver="GTiff", crs="EPSG:32633",
           transform=NORTH_UP, size=(20, 18), change=None, folder="."):
    """Rows count from the south. With nodata, the cells on the diagonal from the south-west have no value."""
    image = gdal.GetDriverByName("MEM").Create("", *size, bands, gdal.GetDataTypeByName(kind))
    row, column = np.indices(size[::-1])
    for number in range(bands):
        values = ((37 * column + 101 * row + column * row + 53 * number) % 97 + 1) * scale + offset
        band = image.GetRasterBand(number + 1)
        if nodata is not None:
            values = np.where(row == column, nodata, values)
            band.SetNoDataValue(nodata)
        band.WriteArray(values if transform and transform[5] > 0 else values[::-1])
    if transform:
        image.SetGeoTransform(transform)
    if crs:
        system = osr.SpatialReference()
        system.SetFromUserInput(crs)
        image.SetSpatialRef(system)
    if change:
        change(image)
    gdal.GetDriverByName(driver).CreateCopy(name, image, options=options.split())
    keep(name, folder)


def off_diagonal():
    return 255 * (1 - np.eye(18, 20))[::-1]


def add_mask(image):
    image.CreateMaskBand(gdal.GMF_PER_DATASET)
    image.GetRasterBand(1).GetMaskBand().WriteArray(off_diagonal())


def make_alpha(image):
    image.GetRasterBand(2).SetColorInterpretation(gdal.GCI_AlphaBand)
    image.GetRasterBand(2).WriteArray(off_diagonal())


def describe(image):
    image.GetRasterBand(1).SetDescription("Zn & Pb, µg")
    for number in (1, 2):
        image.GetRasterBand(number).SetScale(0.5)
        image.GetRasterBand(number).SetOffset(-7)


def empty_eastern_tiles(value):
    return lambda image: image.GetRasterBand(1).WriteArray(np.full((18, 4), value), 16, 0)


def rasters():
    gdal.SetConfigOption("GDAL_TIFF_INTERNAL_MASK", "YES")
    raster("byte-lzw.tif", "Byte", "COMPRESS=LZW PREDICTOR=2", scale=2, nodata=0)
    raster("int8.tif", "Byte", "PIXELTYPE=SIGNEDBYTE", offset=156)
    raster("bits12.tif", "UInt16", "NBITS=12", scale=40)
    raster("int16-big-endian.tif", "Int16", "ENDIANNESS=BIG COMPRESS=LZW PREDICTOR=2 BLOCKYSIZE=5", 300, -15000, 3, nodata=-32768)
    raster("uint16-packbits.tif", "UInt16", "COMPRESS=PACKBITS INTERLEAVE=BAND BLOCKYSIZE=7", scale=514, bands=2)
    raster("int32-tiles.tif", "Int32", f"{TILES} COMPRESS=DEFLATE PREDICTOR=2 INTERLEAVE=BAND", 1000000, -50000000, bands=2)
    raster("uint32-bigtiff.tif", "UInt32", "BIGTIFF=YES", scale=44000000, nodata=4294967295)
    raster("int64.tif", "Int64", "COMPRESS=DEFLATE PREDICTOR=2", 10**12, -5 * 10**13, nodata=-2**63)
    raster("uint64.tif", "UInt64", "BIGTIFF=YES ENDIANNESS=BIG COMPRESS=LZW", scale=2**40)
    raster("float16.tif", options="NBITS=16", scale=0.25)
    raster("float32-predictor.tif", options=f"{TILES} COMPRESS=LZW PREDICTOR=3", scale=0.25, offset=-9, bands=2, nodata=-9999.9)
    raster("float32-zstd.tif", options="COMPRESS=ZSTD PREDICTOR=YES BLOCKSIZE=16", scale=0.25, driver="COG", nodata=-3.4e38)
    raster("float32-cog.tif", options="COMPRESS=DEFLATE BLOCKSIZE=16", scale=0.25, driver="COG", change=add_mask)
    raster("float64-predictor.tif", "Float64", "COMPRESS=DEFLATE PREDICTOR=3", scale=0.1, nodata=np.nan)
    raster("float64-big-endian.tif", "Float64", "ENDIANNESS=BIG COMPRESS=ZSTD PREDICTOR=2", scale=0.1)
    raster("long-lzw.tif", "Float64", "COMPRESS=LZW BLOCKYSIZE=70", scale=0.1, size=(90, 70))
    raster("mask.tif", "Int16", change=add_mask)
    raster("alpha.tif", "Byte", "ALPHA=YES", bands=2, change=make_alpha)
    raster("scaled.tif", "Int16", bands=2, nodata=-1, change=describe)
    raster("point.tif", change=lambda image: image.SetMetadataItem("AREA_OR_POINT", "Point"))
    raster("south-up.tif", "Byte", transform=(500000, 10, 0, 5300000, 0, 20))
    raster("sparse.tif", "Int16", f"{TILES} SPARSE_OK=YES COMPRESS=LZW", nodata=-1, change=empty_eastern_tiles(-1))
    raster("sparse-zeros.tif", "Int16", f"{TILES} SPARSE_OK=YES", change=empty_eastern_tiles(0))
    raster("degrees.tif", "Byte", crs="EPSG:4326", transform=(10, 0.5, 0, 60, 0, -0.5))
    raster("custom.tif", "Byte", crs=CUSTOM)
    raster("custom-degrees.tif", "Byte", crs="+proj=longlat +a=6371000 +b=6371000")
    raster("custom-esri.tif", "Byte", "GEOTIFF_KEYS_FLAVOR=ESRI_PE", crs="ESRI:54009")
    raster("plain.tif", "Byte", crs=None, transform=None)
    raster("grid.asc", scale=0.25, nodata=-9999, driver="AAIGrid")
    pack("grid.asc.zip", {**parts("grid"), "__MACOSX/._grid.asc": b"\0\5\26\7"})
    Path("mask.tif.gz").write_bytes(gzip.compress(Path("mask.tif").read_bytes(), mtime=0))
    keep("mask.tif.gz")
    small = {"kind": "Byte", "size": (4, 3), "folder": "Refused"}
    raster("rotated.tif", transform=(500000, 10, 2, 5300360, 2, -20), **small)
    raster("complex.tif", **{**small, "kind": "CFloat32"})
    for codec in ("JPEG", "LERC", "LZMA"):
        raster(f"{codec.lower()}.tif", options=f"COMPRESS={codec}", **small)
    for name, driver, options in [("a.nc", "netCDF", ""), ("hdf5.nc", "netCDF", "FORMAT=NC4"), ("a.grib", "GRIB", ""), ("a.png", "PNG", ""),
                                  ("a.jpg", "JPEG", ""), ("a.pdf", "PDF", ""), ("text.grd", "GSAG", ""), ("six.grd", "GSBG", ""),
                                  ("seven.grd", "GS7BG", ""), ("a.img", "HFA", "")]:
        raster(name, driver=driver, options=options, **small)


def squeeze(name, wal=False):
    """Small pages keep a GeoPackage small."""
    database = sqlite3.connect(name)
    database.executescript("PRAGMA page_size=512; VACUUM;" + ("PRAGMA journal_mode=WAL;" if wal else ""))
    database.close()
    keep(name)


def write_shapes(name, shapes):
    rows = [{"type": "Feature", "geometry": shape and json.loads(ogr.CreateGeometryFromWkt(shape).ExportToJson()), "properties": row}
            for shape, row in shapes]
    Path(name).write_text(json.dumps({"type": "FeatureCollection", "features": rows}))


def layers():
    write_shapes("sites.json", [(None if i == 4 else f"POINT Z ({x} {y} {-i})",
                                 {"value": value, "name": name, "n": i, "day": f"2020-03-0{i + 1}"})
                                for i, (x, y, value, name) in enumerate(SITES)])
    write_shapes("areas.json", [("POLYGON ((0 0,0 9,9 9,9 0,0 0),(1 1,2 1,2 2,1 1))", {"ok": True}), (None, {"ok": None}),
                                ("MULTIPOLYGON (((0 0,0 9,9 9,9 0,0 0),(1 1,8 1,8 8,1 8,1 1)),((2 2,2 7,7 7,7 2,2 2),(3 3,4 3,4 4,3 3)))",
                                 {"ok": False})])
    write_shapes("lines.json", [("MULTILINESTRING Z ((0 0 1,1 1 2),(2 2 3,3 5 4))", {"n": 1})])
    write_shapes("clusters.json", [("MULTIPOINT Z ((0 0 1),(1 2 3))", {"n": 1})])

    def convert(name, source="sites.json", options="-dim XY", crs="EPSG:32633"):
        run("ogr2ogr", "-a_srs", crs, *options.split(), name, source)

    for stem, options in [("xy", "-dim XY"), ("xyz", "-dim XYZ -lco ENCODING=UTF-8"), ("xym", "-dim XYM -lco ENCODING=CP865"),
                          ("xyzm", "-dim XYZM -lco ENCODING=LDID/102")]:
        convert(f"{stem}.shp", options=options)
        pack(f"{stem}.shp.zip", parts(stem))
    pack("folder.shp.zip", {**{f"Survey/{name.upper()}": part for name, part in parts("xy").items()}, "__MACOSX/Survey/._XY.SHP": b"\0"})
    for stem in ("areas", "lines", "clusters"):
        convert(f"{stem}.shp", f"{stem}.json", "")
    pack("layers.shp.zip", parts("areas") | parts("lines") | parts("clusters"))
    source = gdal.OpenEx("xy.shp", gdal.OF_UPDATE, open_options=["AUTO_REPACK=NO"])
    source.GetLayer().DeleteFeature(1)
    del source
    pack("deleted.shp.zip", parts("xy"))

    bare = "-lco SPATIAL_INDEX=NO"
    for name, options, crs in [("xy.gpkg", "-dim XY", "EPSG:32633"), ("xyz-wal.gpkg", f"-dim XYZ {bare}", CUSTOM),
                               ("xym.gpkg", f"-dim XYM {bare}", "None"), ("table.gpkg", "-nlt NONE", "None")]:
        convert(name, options=options, crs=crs)
        squeeze(name, wal="wal" in name)
    for stem in ("areas", "lines", "clusters"):
        convert("layers.gpkg", f"{stem}.json", bare + ("" if stem == "areas" else " -update"))
    convert("layers.gpkg", "areas.json", f"{bare} -update -nln curves -nlt MULTISURFACE")
    with sqlite3.connect("layers.gpkg") as database:
        database.executescript("""CREATE VIEW endless AS WITH RECURSIVE r(n) AS (SELECT 1 UNION ALL SELECT n + 1 FROM r) SELECT n FROM r;
                                  INSERT INTO gpkg_contents (table_name, data_type) VALUES ('endless', 'attributes');""")
    squeeze("layers.gpkg")

    Path("sites.csv").write_text("x,y,value,name\n" + "".join(f"{x},{y},{value or ''},{name}\n" for x, y, value, name in SITES))
    run("Rscript", "-e", """d <- read.csv("sites.csv", encoding = "UTF-8"); s <- sf::st_as_sf(d, coords = c("x", "y"))
        sf::st_write(s, "sf.gpkg"); sf::st_write(sf::st_set_crs(s, 32633), "sf.shp"); saveRDS(d, "a.rds"); save(d, file = "a.RData")""")
    squeeze("sf.gpkg")
    pack("sf.shp.zip", parts("sf"))
    for name, options in [("a.kml", ""), ("a.gml", ""), ("a.gpx", "-dsco GPX_USE_EXTENSIONS=YES"), ("a.fgb", "-lco SPATIAL_INDEX=NO")]:
        convert(name, options=f"-dim XY -limit 1 {options}")
        keep(name, "Refused")
    convert("a.gdb", options="-dim XY -f OpenFileGDB")
    pack("a.gdb.zip", {str(file): file.read_bytes() for file in sorted(Path("a.gdb").iterdir())}, "Refused")
    pack("a.kmz", {"doc.kml": Path("a.kml").read_bytes()}, "Refused")
    for name in ("xyz.shp", "xyz.dbf", "a.rds", "a.RData"):
        keep(name, "Refused")


def workbooks():
    rows = [["North field"], [], ["x", "y", "value", "name"], *SITES]
    book = openpyxl.Workbook()
    book.active.title = "Empty"
    book.active["XFD9"].number_format = "0.00"
    for title, content in [("Hidden", [["secret"]]), ("Wells", rows), ("Kinds", [
        [datetime.date(2020, 3, 1), datetime.datetime(2020, 3, 1, 12, 30, 5), datetime.time(6, 15), True],
        ['5" pipe', "a\tb", "two\nlines", "#N/A"],
        ["=1/0", "=A4*2", '="a"&"b"'],
        [0.1, 1.5e-20, None, 12],
    ])]:
        sheet = book.create_sheet(title)
        for row in content:
            sheet.append(row)
    book["Hidden"].sheet_state = "hidden"
    book["Kinds"]["D4"].number_format = '[Red]0.0 "days"'
    book.save("openpyxl.xlsx")
    keep("openpyxl.xlsx")
    office = ["soffice", f"-env:UserInstallation={Path('office').resolve().as_uri()}", "--headless", "--convert-to"]
    shutil.copy("openpyxl.xlsx", "libreoffice.xlsx")
    run(*office, "xlsx", "--outdir", SAVED, "libreoffice.xlsx")
    for kind in ("ods", "xls", "html"):
        run(*office, kind, "--outdir", SAVED / "Refused", "sites.csv")

    with xlsxwriter.Workbook("inline.xlsx", {"constant_memory": True}) as book:
        sheet = book.add_worksheet()
        for number, row in enumerate(rows):
            sheet.write_row(number, 0, row)
        book.add_worksheet()
    with xlsxwriter.Workbook("mac.xlsx", {"date_1904": True}) as book:
        sheet = book.add_worksheet()
        sheet.write_datetime("A1", datetime.date(2020, 3, 1), book.add_format({"num_format": 14}))
        sheet.write_rich_string("B1", "CO", book.add_format({"font_script": 2}), "2", "\rflux")
        sheet.write_formula("C1", "=1+1")
    with xlsxwriter.Workbook("far-cell.xlsx") as book:
        book.add_worksheet().write("XFD1048576", 1)
    run("ogr2ogr", "-oo", "AUTODETECT_TYPE=YES", "gdal.xlsx", "sites.csv")
    for name in ("inline.xlsx", "mac.xlsx", "gdal.xlsx"):
        keep(name)
    keep("far-cell.xlsx", "Refused")


def others():
    text = Path("sites.csv").read_bytes()
    Path("a.bz2").write_bytes(bz2.compress(text))
    Path("a.xz").write_bytes(lzma.compress(text))
    run("zstd", "-q", "sites.csv", "-o", "a.zst")
    with tarfile.open("a.tar.gz", "w:gz") as archive:
        archive.add("sites.csv")
    np.save("a.npy", np.arange(3.0))
    np.savez("a.npz", x=np.arange(3.0), y=np.arange(3.0))
    with sqlite3.connect("a.sqlite") as database:
        database.executescript("PRAGMA page_size=512; CREATE TABLE sites (x, y)")
    for name in ("a.bz2", "a.xz", "a.zst", "a.tar.gz", "a.npy", "a.npz", "a.sqlite"):
        keep(name, "Refused")


if __name__ == "__main__":
    gdal.UseExceptions()
    os.environ["LC_ALL"] = "C.UTF-8"
    shutil.rmtree(SAVED, ignore_errors=True)
    with tempfile.TemporaryDirectory() as scratch:
        os.chdir(scratch)
        rasters()
        layers()
        workbooks()
        others()
