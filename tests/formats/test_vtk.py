"""Image data as VTK reads it, beside the npy answer to the same request."""
import numpy as np
import pytest
from numpy.testing import assert_allclose, assert_array_equal
from vtkmodules.util.numpy_support import vtk_to_numpy
from vtkmodules.vtkIOXML import vtkXMLImageDataReader

from answers import BLOCK, LINE, PLANE, axes, fields, kriging


def read(request, folder):
    reader = vtkXMLImageDataReader()
    reader.SetFileName(request.save(folder / "map.vti", "vtk"))
    reader.Update()
    image = reader.GetOutput()
    data = image.GetPointData()
    return image, {data.GetArrayName(i): vtk_to_numpy(data.GetArray(i)) for i in range(data.GetNumberOfArrays())}


@pytest.mark.parametrize("dtype", ["float64", "float32"])
@pytest.mark.parametrize("grid", [LINE, PLANE, BLOCK])
def test_each_layer_lies_at_the_centres_of_the_cells(tmp_path, grid, dtype):
    request = kriging(grid, maxDistance=50, dtype=dtype)
    image, arrays = read(request, tmp_path)
    assert list(arrays) == ["estimate", "variance"]
    assert image.GetPointData().GetScalars().GetName() == "estimate" and arrays["estimate"].dtype == dtype
    assert_array_equal(list(arrays.values()), request.array().reshape(2, -1))
    along = {"y": [0], "z": [0], **axes(grid)}
    centres = [(x, y, z) for z in along["z"] for y in along["y"] for x in along["x"]]
    assert_allclose([image.GetPoint(i) for i in range(image.GetNumberOfPoints())], centres, rtol=1e-14)


@pytest.mark.parametrize(
    "options, names", [({}, ["value"]), ({"realizations": 300, "firstRealization": 7}, [f"realization_{i}" for i in range(7, 307)])]
)
def test_each_realisation_is_an_array(tmp_path, options, names):
    request = fields(BLOCK, **options)
    _, arrays = read(request, tmp_path)
    assert list(arrays) == names
    assert_array_equal(np.ravel(list(arrays.values())), request.array().ravel())
