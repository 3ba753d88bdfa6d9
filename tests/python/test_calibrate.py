"""Calibration from Python. Its numbers are tested through the program, in tests/pipeline/light."""

import numpy as np
import pytest
import retinasc


def test_it_gives_the_check_value_and_a_pipeline_that_agrees(tmp_path):
    found = retinasc.calibrate("1 nW", spot="500 um", wavelength=500, peak=498, area=0.5)
    assert dict(found) == pytest.approx({"receptor": 6408.6}, abs=0.05)
    (tmp_path / "light.yaml").write_text(found.yaml)
    assert retinasc.run(tmp_path / "light.yaml")["receptor.out"][-1] == pytest.approx(found["receptor"])


def test_receptors_may_be_listed_and_flashes_are_counts():
    found = retinasc.calibrate("2 td s", receptor=["macaque_l", "human_cone"])
    assert (dict(found), found.unit) == ({"macaque_l": 120, "human_cone": 120}, "R*")


def test_errors_and_warnings(tmp_path):
    with pytest.raises(retinasc.InputError, match="did you mean 'pupil'"):
        retinasc.calibrate("1 cd/m^2", pupl=3)
    np.savetxt(tmp_path / "flat.txt", [[400, 1], [700, 1]])
    with pytest.warns(retinasc.PipelineWarning, match="where it ends"):
        retinasc.calibrate("1 W/m^2", spectrum=tmp_path / "flat.txt", spectrum_unit="energy")
