"""GeoJSON as GDAL reads it, beside the npy answer to the same request."""
import numpy as np
import pytest
import shapely.wkb
from numpy.testing import assert_allclose, assert_array_equal
from osgeo import ogr
from scipy.interpolate import RegularGridInterpolator

from answers import BLOCK, DEGREES, PLANE, axes, fields, kriging


def read(request, folder, **options):
    """The EPSG code, the geometries and the properties."""
    source = ogr.Open(request.save(folder / "map.geojson", "geojson", **options))
    layer = source.GetLayer()
    shapes = [shapely.wkb.loads(bytes(feature.geometry().ExportToWkb())) for feature in layer]
    return int(layer.GetSpatialRef().GetAuthorityCode(None)), shapes, [feature.items() for feature in layer]


@pytest.mark.parametrize("grid", [PLANE, BLOCK])
def test_points_have_their_layers(tmp_path, grid):
    points = np.transpose([centres[[0, 1, -1]] for centres in axes(grid).values()])
    request = kriging(grid, maxDistance=50, points=points.tolist(), dataCrs="EPSG:28992")
    del request.fields["grid"]
    code, shapes, rows = read(request, tmp_path)
    assert code == 28992 and rows[-1]["estimate"] is None
    assert_array_equal([shape.coords[0] for shape in shapes], points)
    assert_array_equal(np.array([[row[name] for row in rows] for name in ("estimate", "variance")], float), request.array())


@pytest.mark.parametrize("grid, crs", [(PLANE, 28992), (PLANE, 3035), (PLANE, 7415), (DEGREES, 4326), (DEGREES, 4269)])
def test_contours_are_simple_lines_on_their_level_in_the_grids_system(tmp_path, grid, crs):
    grid = {**grid, "nx": 40, "ny": 30, "crs": crs}
    code, shapes, rows = read(fields(grid), tmp_path)
    assert code == crs and 6 <= len(rows) <= 16
    surface = RegularGridInterpolator(tuple(axes(grid).values()), fields(grid).array().T)
    for shape, row in zip(shapes, rows):
        assert shape.is_simple
        assert_allclose(surface(np.vstack([line.coords for line in shape.geoms])), row["level"], atol=1e-9)


def test_no_contour_enters_a_gap(tmp_path):
    grid = {**PLANE, "nx": 60, "ny": 50}
    request = kriging(grid, maxDistance=200, neighbors=4)
    _, shapes, _ = read(request, tmp_path)
    gaps = RegularGridInterpolator(tuple(axes(grid).values()), np.isnan(request.array()[0].T).astype(float))
    lines = [np.array(line.coords) for shape in shapes for line in shape.geoms]
    assert gaps.values.any()
    assert_allclose(gaps(np.vstack([(line[1:] + line[:-1]) / 2 for line in lines])), 0, atol=1e-9)
