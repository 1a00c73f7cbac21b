"""Writes datasets under every filter that H5Desk has built in, into a folder."""

import sys

import h5py
import hdf5plugin
import numpy as np
import tables

RANDOM = np.random.default_rng(2)
CODECS = ("blosclz", "lz4", "lz4hc", "zlib", "zstd")


def lossless():
    yield "gzip", {"compression": "gzip", "shuffle": True, "fletcher32": True}
    yield "lzf", {"compression": "lzf"}
    yield "bzip2", hdf5plugin.BZip2(5)
    yield "lz4", hdf5plugin.LZ4()
    yield "lz4-blocks", hdf5plugin.LZ4(500)
    yield "zstd", hdf5plugin.Zstd(7)
    for coding, block in (("nn", 8), ("ec", 10), ("nn", 32)):
        yield f"szip-{coding}-{block}", {"compression": "szip", "compression_opts": (coding, block)}
    for codec in ("none", "lz4", "zstd"):
        yield f"bitshuffle-{codec}", hdf5plugin.Bitshuffle(cname=codec)
    for at, codec in enumerate((*CODECS, "snappy")):
        yield f"blosc-{codec}", hdf5plugin.Blosc(codec, 5, at % 3)
    for at, codec in enumerate(CODECS):
        yield f"blosc2-{codec}", hdf5plugin.Blosc2(codec, 5, at % 4)


def samples():
    """Smooth, sparse, noisy and constant values make a codec take its different paths."""
    yield "ramp", np.arange(3000, dtype=">i4").reshape(60, 50), (25, 41)
    yield "sparse", (RANDOM.random(9000) < 0.08).astype("u1"), (4099,)
    yield "walk", RANDOM.integers(-3, 4, (6, 20, 21)).cumsum(2).astype("<i2"), (4, 9, 20)
    yield "noise", RANDOM.random(700), (333,)
    yield "zeros", np.zeros((20, 40), "<u2"), (20, 40)


def write_h5py(folder):
    with h5py.File(f"{folder}/lossless.h5", "w") as file:
        for name, options in lossless():
            for label, data, chunks in samples():
                file.create_dataset(f"{name}/{label}", data=data, chunks=chunks, **options)

    with h5py.File(f"{folder}/large-chunks.h5", "w") as file:
        data = RANDOM.integers(0, 9, (301, 331)).cumsum(1)
        for name, options in lossless():
            if name.startswith("blosc2"):
                file.create_dataset(name, data=data, chunks=data.shape, **options)

    with h5py.File(f"{folder}/lossy.h5", "w") as file:
        wave = np.sin(np.arange(1200) / 30).reshape(30, 40)
        file.create_dataset("scale-offset", data=wave, scaleoffset=3)
        file.create_dataset("zfp-rate", data=wave, **hdf5plugin.Zfp(rate=12))
        file.create_dataset("zfp-accuracy", data=wave.astype("f4"), **hdf5plugin.Zfp(accuracy=0.01))
        file.create_dataset("zfp-exact", data=np.arange(99), **hdf5plugin.Zfp(reversible=True))


def write_pytables(folder):
    rows = np.array([(at, at / 4, b"row") for at in range(5000)], "i4,f8,S5")
    with tables.open_file(f"{folder}/pytables.h5", "w") as file:
        for library in ("zlib", "bzip2", "blosc:lz4", "blosc2:lz4", "blosc2:zstd"):
            group = file.create_group(
                "/", library.replace(":", "_"), filters=tables.Filters(5, library)
            )
            file.create_table(group, "table", rows)
            file.create_carray(
                group, "grid", obj=np.arange(6000).reshape(60, 100), chunkshape=(25, 30)
            )


if __name__ == "__main__":
    write_h5py(sys.argv[1])
    write_pytables(sys.argv[1])
