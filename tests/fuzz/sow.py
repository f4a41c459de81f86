"""Fills corpus/ with each target's first inputs and its dictionary.

Usage: python3 tests/fuzz/sow.py PATH_TO_HITHER
"""

import json
import re
import struct
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path

HERE = Path(__file__).resolve().parent
ROOT = HERE.parent.parent
TARGETS = ["ron", "gltf", "obj", "stl", "ply", "urdf"]
# As in src/exercise.rs.
DIVIDER = b"\n=====\n"
# Longer inputs run slowly, and most changes to them fall on plain data.
LONGEST = 4096


def manual_scenes() -> Iterator[str]:
    """The manual's scenes, and each of its one-line nodes as a scene of its own."""
    for page in sorted((ROOT / "docs").glob("*.md")):
        for snippet in re.findall(r"```ron\n(.*?)```", page.read_text("utf-8"), re.DOTALL):
            snippet = re.sub(r" *//.*", "", snippet).replace("crate.ron", "b.ron")
            yield snippet if snippet.startswith("Scene") else f"(nodes: [{snippet}])"
            for node in re.findall(r"^\(.*\),$", snippet, re.MULTILINE):
                yield f"(nodes: [{node}])"


def unpacked(glb: bytes) -> bytes:
    """A GLB file as JSON and a buffer, so that a change of length in one does not spoil both."""
    (length,) = struct.unpack_from("<I", glb, 12)
    document = json.loads(glb[20 : 20 + length])
    for buffer in document.get("buffers", [])[:1]:
        buffer["uri"] = "b.bin"
    return json.dumps(document, separators=(",", ":")).encode() + DIVIDER + glb[28 + length :]


def binary_ply(order: str, name: str) -> bytes:
    """Two faces of a textured pyramid, and a TGA picture of two texels."""
    columns = "".join(f"property float {column}\n" for column in "xyzst")
    header = (
        f"ply\nformat binary_{name}_endian 1.0\ncomment TextureFile b.tga\n"
        f"element vertex 4\n{columns}element face 2\n"
        "property list uchar int vertex_indices\nproperty uchar flags\nend_header\n"
    )
    vertices = struct.pack(
        f"{order}20f", *[0, 0, 0, 0, 0, 1, 0, 0, 1, 0] + [0, 1, 0, 0, 1] + [1] * 5
    )
    faces = struct.pack(f"{order}B3iBB4iB", 3, 0, 1, 2, 0, 4, 0, 1, 3, 2, 0)
    picture = struct.pack("<2xB9x2H2B", 3, 2, 1, 8, 0) + b"\x20\xff"
    return header.encode() + vertices + faces + DIVIDER + picture


def seeds(hither: str, scratch: Path) -> Iterator[tuple[str, bytes]]:
    """Inputs, each with the name of its target."""
    written = sorted((HERE / "seeds").iterdir())
    yield from ((path.suffix[1:], path.read_bytes()) for path in written)
    yield from (("ply", binary_ply(*it)) for it in [("<", "little"), (">", "big")])
    for path in sorted((ROOT / "tests/files/data").glob("*.glb")):
        yield from [("gltf", path.read_bytes()), ("gltf", unpacked(path.read_bytes()))]

    crate = (HERE / "seeds/crate.ron").read_bytes()
    (scratch / "b.ron").write_bytes(crate)
    shipped = [
        path for path in written + sorted((ROOT / "scenes").iterdir()) if path.suffix == ".ron"
    ]
    for scene in [*manual_scenes(), *(path.read_text("utf-8") for path in shipped)]:
        yield "ron", scene.encode() + (DIVIDER + crate if "b.ron" in scene else b"")
        (scratch / "a.ron").write_text(scene, "utf-8")
        for output in [scratch / "a.glb", scratch / "a.obj", scratch / "a.stl"]:
            command = [hither, "convert", str(scratch / "a.ron"), str(output)]
            if subprocess.run(command, capture_output=True, check=False).returncode == 0:
                made = output.read_bytes()
                yield (
                    ("gltf", unpacked(made))
                    if output.suffix == ".glb"
                    else (output.suffix[1:], made)
                )


def dictionary(target: str) -> str:
    """The words that a reader's source has in quotes, and for RON those that the manual has as code."""
    reader = "hither-ron/src" if target == "ron" else f"hither-formats/src/{target}"
    source = "".join(path.read_text("utf-8") for path in (ROOT / "crates" / reader).rglob("*.rs"))
    words = set(re.findall(r'"([\w-]{1,40})"', source, re.ASCII))
    if target == "ron":
        manual = "".join(path.read_text("utf-8") for path in (ROOT / "docs").glob("*.md"))
        words |= set(re.findall(r"`(\w{2,20})[`(]", manual, re.ASCII))
    return "".join(f'"{word}"\n' for word in sorted(words))


def main() -> None:
    corpus = HERE / "corpus"
    for target in TARGETS:
        (corpus / target).mkdir(parents=True, exist_ok=True)
        (corpus / f"{target}.dict").write_text(dictionary(target), "utf-8")
    with tempfile.TemporaryDirectory() as scratch:
        for number, (target, seed) in enumerate(seeds(sys.argv[1], Path(scratch))):
            if len(seed) <= LONGEST:
                (corpus / target / f"seed-{number}").write_bytes(seed)


if __name__ == "__main__":
    main()
