"""The QGIS and GDAL examples of docs/web-maps.md."""
import io
import json
import os
import re
import subprocess
import urllib.request
from pathlib import Path

import numpy as np
from osgeo import gdal

from answers import url

MANUAL = (Path(__file__).parents[2] / "docs/web-maps.md").read_text().replace("http://localhost:8080", os.environ["SPARTAN_URL"])
LAYER = "dataset=stations.csv&fit=true&mask=hull"
# A window over the stations, in whole pixels of the tiles at zoom 8, in EPSG:3857.
PIXEL = 2 * 20037508.342789244 / 256 / 2**8
WEST, SOUTH, SIDE = 768 * PIXEL, 10880 * PIXEL, 512

# QGIS's console has these names already. It runs in a process of its own, as it must own Qt.
IN_QGIS = f"""
from qgis.core import *
from qgis.PyQt.QtCore import QSize
application = QgsApplication([], False)
application.initQgis()
{{example}}
settings = QgsMapSettings()
settings.setLayers(list(QgsProject.instance().mapLayers().values()))
settings.setDestinationCrs(QgsCoordinateReferenceSystem("EPSG:3857"))
settings.setExtent(QgsRectangle({WEST}, {SOUTH}, {WEST + SIDE * PIXEL}, {SOUTH + SIDE * PIXEL}))
settings.setOutputSize(QSize({SIDE}, {SIDE}))
job = QgsMapRendererSequentialJob(settings)
job.start()
job.waitForFinished()
job.renderedImage().save("drawn.png")
import os
os._exit(0)
"""


def examples(language):
    return re.findall(f"```{language}\n(.*?)```", MANUAL, re.DOTALL)


def fetch(path):
    with urllib.request.urlopen(url(path)) as response:
        return response.read()


def colours(path, **options):
    return gdal.Translate("", str(path), format="MEM", **options).ReadAsArray().astype(int)


def test_qgis_draws_the_kriged_map_in_its_place(tmp_path):
    [example] = examples("python")
    environment = {**os.environ, "QT_QPA_PLATFORM": "offscreen", "HOME": str(tmp_path), "XDG_RUNTIME_DIR": str(tmp_path)}
    subprocess.run(["/usr/bin/python3", "-c", IN_QGIS.format(example=example)], cwd=tmp_path, env=environment, check=True, timeout=300)

    minimum, maximum = json.loads(fetch(f"tiles/tilejson.json?{LAYER}"))["rescale"]
    grid = f"nx={SIDE}&ny={SIDE}&dx={PIXEL}&x0={WEST + PIXEL / 2}&y0={SOUTH + PIXEL / 2}&crs=3857"
    (tmp_path / "kriged.png").write_bytes(fetch(f"kriging?{LAYER}&{grid}&format=png&rescale={minimum},{maximum}"))
    kriged, drawn = colours(tmp_path / "kriged.png", rgbExpand="rgba"), colours(tmp_path / "drawn.png")
    inside = kriged[3] > 0
    assert 0.4 < inside.mean() < 0.9
    # A tile with no gaps has one more colour, so a pixel may be a step off.
    assert np.abs(kriged - drawn)[:3, inside].max() <= 3
    assert (drawn[:3, ~inside] == 255).all()


def test_gdal_reads_the_tiles_and_the_geotiffs(tmp_path):
    tiles, geotiffs = examples("sh")
    subprocess.run(["bash", "-ec", tiles], cwd=tmp_path, check=True, timeout=300)
    assert colours(tmp_path / "window.tif").std() > 10

    printed = subprocess.run(["bash", "-ec", geotiffs], cwd=tmp_path, check=True, timeout=300, capture_output=True, text=True).stdout
    model = "type=spartan&variance=4&eta1=-1&xi=50&nugget=0.1"
    expected = np.load(io.BytesIO(fetch(f"kriging?dataset=sample.csv&{model}&points=502.5,397.5&format=npy")))
    assert np.allclose([float(value) for value in re.findall(r"Value: (.*)", printed)], expected.ravel())
