"""Binary captures, each longer than one chunk."""

import h5py
import numpy as np
import pytest
import soundfile
from scipy.io import savemat

from sincos_tools import InputError, read_capture
from sincos_tools.captures.capture import CHUNK

TIME = np.arange(CHUNK + 1234) * 1e-6
SIN = np.rint(6000 * np.sin(1e5 * TIME)).astype(np.int16)
COS = np.rint(5000 * np.cos(1e5 * TIME)).astype(np.int16)
PAIR = np.column_stack([SIN, COS])


def save_hdf5_mat(path):
    with h5py.File(path, "w", userblock_size=512) as file:
        file["cos"], file["sin"] = COS[None], SIN[None]
    with path.open("r+b") as file:
        file.write(b"MATLAB 7.3 MAT-file")


WRITERS = {
    "named.npz": lambda path: np.savez(path, cos=COS, sin=SIN, rate=1e6, note="text", other=TIME),
    "compressed.npz": lambda path: np.savez_compressed(path, sin=SIN / 1, cos=COS.astype(">i4")),
    "unnamed.npz": lambda path: np.savez(path, time=TIME, a=SIN, b=COS),
    "matrix.npz": lambda path: np.savez(path, data=PAIR.T.copy()),
    "rows.npy": lambda path: np.save(path, PAIR),
    "columns.npy": lambda path: np.save(path, PAIR.T.copy()),
    "fortran.npy": lambda path: np.save(path, np.asfortranarray(PAIR)),
    "transposed.npy": lambda path: np.save(path, PAIR.T),
    "with_time.npy": lambda path: np.save(path, np.column_stack([TIME, SIN, COS])),
    "records.npy": lambda path: np.save(path, np.rec.fromarrays([COS, SIN], names="cos,sin")),
    "vectors.mat": lambda path: savemat(path, {"A": SIN[:, None], "B": COS, "Tinterval": 1e-6}),
    "struct.mat": lambda path: savemat(path, {"run": {"cos": COS, "sin": SIN}}, do_compression=1),
    "matrix.mat": lambda path: savemat(path, {"data": PAIR / 1}, format="4"),
    "large.mat": save_hdf5_mat,
    "16.wav": lambda path: soundfile.write(path, PAIR, 48000),
    "24.wav": lambda path: soundfile.write(path, PAIR.astype("i4") << 8, 48000, "PCM_24"),
    "float.wav": lambda path: soundfile.write(path, PAIR / 1, 48000, "FLOAT"),
}


@pytest.mark.parametrize("name", WRITERS)
def test_format_gives_the_values_written(tmp_path, name):
    WRITERS[name](tmp_path / name)
    capture = read_capture(tmp_path / name)
    np.testing.assert_array_equal([capture["sin"], capture["cos"]], [SIN, COS])


def test_columns_of_a_wide_matrix(tmp_path):
    wide = np.zeros((len(SIN), 40))
    wide[:, [37, 3]] = PAIR
    np.save(tmp_path / "wide.npy", wide)
    capture = read_capture(tmp_path / "wide.npy", sin=38, cos=4)
    np.testing.assert_array_equal([capture["sin"], capture["cos"]], [SIN, COS])


@pytest.mark.parametrize("name", ["named.npz", "rows.npy", "vectors.mat", "large.mat"])
def test_cut_off_file_is_refused(tmp_path, name):
    path = tmp_path / name
    WRITERS[name](path)
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.raises(InputError, match=f"{name}: the file is damaged"):
        read_capture(path)


def test_cut_off_wav_is_warned_of(tmp_path):
    path = tmp_path / "16.wav"
    WRITERS["16.wav"](path)
    path.write_bytes(path.read_bytes()[:-3000])
    with pytest.warns(UserWarning, match="cut off"):
        assert len(read_capture(path)["sin"]) == len(SIN) - 750


def test_flipped_bit_in_an_archive_is_refused(tmp_path):
    path = tmp_path / "pair.npz"
    np.savez(path, sin=SIN, cos=COS)
    data = bytearray(path.read_bytes())
    data[5000] ^= 1
    path.write_bytes(data)
    with pytest.raises(InputError, match="damaged"):
        read_capture(path)


@pytest.mark.parametrize(
    ("arrays", "message"),
    [
        ({"sin": SIN, "cos": COS[:-1]}, f"sin has {len(SIN)} samples, but cos has {len(SIN) - 1}"),
        ({"sin": SIN}, "two signal columns are needed"),
        ({"sin": SIN[:0], "cos": COS[:0]}, "no array of two or more real numbers"),
        ({"sin": SIN.astype(object), "cos": COS + 1j}, "no array of two or more real numbers"),
        ({"data": np.zeros((1100, 1100), bool)}, "limit of 1024"),
    ],
)
def test_unusable_arrays(tmp_path, arrays, message):
    np.savez(tmp_path / "bad.npz", **arrays)
    with pytest.raises(InputError, match=message):
        read_capture(tmp_path / "bad.npz")
