"""The whole primate retina, by what its parts must do together."""

import h5py
import numpy as np
from program import retinasc


def test_a_red_spot_that_turns_on(tmp_path):
    frames = np.full((4, 24, 32, 3), 0.2)
    frames[1:, 8:16, 12:20, 0] = 1
    np.save(tmp_path / "spot.npy", frames)
    (tmp_path / "retina.yaml").write_text("""
simulation: {duration: 0.12 s, sample: 40 ms, precision: single}
modules: {scene: {type: frames, path: spot.npy, rate: 25 Hz, field: 1.6 deg}, eye: primate_retina}
connections: [scene.out -> eye.video]
""")
    assert retinasc("run", tmp_path / "retina.yaml", "-o", tmp_path / "retina.h5").stderr == ""
    with h5py.File(tmp_path / "retina.h5") as result:
        layers = {name[4:]: result[name][:] for name in result if name.startswith("eye.")}
        assert len(result["events/eye.parasol_off/t"]) == layers["parasol_off"][-1].sum()

    def change_in_spot(name):
        _, height, width = layers[name].shape
        return (layers[name][2] - layers[name][1])[
            height * 5 // 12 : height * 7 // 12, width * 7 // 16 : width * 9 // 16
        ].mean()

    assert [layers[name].shape[1:] for name in ("s_cones", "midget_on", "parasol_on")] == [(8, 11), (24, 32), (18, 24)]
    assert change_in_spot("l_cones") < change_in_spot("m_cones") < -abs(change_in_spot("s_cones"))
    assert layers["l_cones"][1].std() > 0.01  # Only photon noise makes them differ so far.
    assert change_in_spot("bipolar") > 0
    assert change_in_spot("midget_on") > change_in_spot("midget_off") + 1
    assert change_in_spot("parasol_on") > change_in_spot("parasol_off") + 1
