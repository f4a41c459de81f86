"""Times Blender's Line Art on a job that hither-bench wrote, and writes back what it drew.

blender --background --factory-startup --python line_art.py -- JOB REPLY
"""

import json
import math
import sys
import time
from array import array
from pathlib import Path
from typing import TypedDict

import bmesh
import bpy
from mathutils import Matrix

Columns = list[list[float]]
Stroke = list[list[float]]


class Surface(TypedDict):
    positions: list[float]
    corners: list[int]
    crack: float
    placements: list[Columns]


class Job(TypedDict):
    """As `Job` in job.rs, which describes the fields."""

    surfaces: list[Surface]
    width: int
    height: int
    fov: float
    near: float
    far: float
    crease: float
    timed: list[Columns]
    checked: list[Columns]


def add_object(data: bpy.types.ID) -> bpy.types.Object:
    added = bpy.data.objects.new(data.name, data)
    bpy.context.scene.collection.objects.link(added)
    return added


def place(placed: bpy.types.Object, world_from_local: Columns) -> None:
    placed.matrix_world = Matrix(world_from_local).transposed()


def merge_vertices(mesh: bpy.types.Mesh, distance: float) -> None:
    editable = bmesh.new()
    editable.from_mesh(mesh)
    bmesh.ops.remove_doubles(editable, verts=editable.verts, dist=distance)
    editable.to_mesh(mesh)
    editable.free()


def add_surface(surface: Surface) -> None:
    """One mesh, which an object for each placement shares."""
    positions, corners = array("f", surface["positions"]), array("i", surface["corners"])
    mesh = bpy.data.meshes.new("surface")
    mesh.vertices.add(len(positions) // 3)
    mesh.vertices.foreach_set("co", positions)
    mesh.loops.add(len(corners))
    mesh.loops.foreach_set("vertex_index", corners)
    mesh.polygons.add(len(corners) // 3)
    mesh.polygons.foreach_set("loop_start", array("i", range(0, len(corners), 3)))
    mesh.polygons.foreach_set("loop_total", array("i", [3]) * len(mesh.polygons))
    mesh.update(calc_edges=True)
    merge_vertices(mesh, surface["crack"])
    for placement in surface["placements"]:
        place(add_object(mesh), placement)


def add_camera(job: Job) -> bpy.types.Object:
    lens = bpy.data.cameras.new("camera")
    lens.sensor_fit = "VERTICAL"
    lens.angle_y, lens.clip_start, lens.clip_end = job["fov"], job["near"], job["far"]
    scene = bpy.context.scene
    scene.render.resolution_x, scene.render.resolution_y = job["width"], job["height"]
    scene.camera = add_object(lens)
    return scene.camera


def add_line_art(crease: float) -> bpy.types.Object:
    """Contours, which include boundaries, and creases, with every other cost turned off."""
    pencil, ink = bpy.data.grease_pencils.new("drawing"), bpy.data.materials.new("ink")
    bpy.data.materials.create_gpencil_data(ink)
    pencil.materials.append(ink)
    layer = pencil.layers.new("lines")
    layer.frames.new(bpy.context.scene.frame_current)

    drawing = add_object(pencil)
    art = drawing.grease_pencil_modifiers.new("art", "GP_LINEART")
    art.source_type, art.target_layer, art.target_material = "SCENE", layer.info, ink
    art.use_contour = art.use_crease = True
    art.use_intersection = art.use_material = art.use_edge_mark = art.use_loose = False
    # Blender measures the angle between faces, and the job that between their normals.
    art.crease_threshold = math.pi - crease
    art.use_back_face_culling = True
    art.chaining_image_threshold = art.overscan = art.stroke_depth_offset = 0.0
    return drawing


def evaluate(camera: bpy.types.Object, world_from_eye: Columns) -> float:
    """Moves the camera, and returns the seconds that the new drawing takes."""
    place(camera, world_from_eye)
    start = time.perf_counter()
    bpy.context.view_layer.update()
    return time.perf_counter() - start


def strokes(drawing: bpy.types.Object) -> list[Stroke]:
    """The latest drawing, as points in the world."""
    layer = drawing.evaluated_get(bpy.context.evaluated_depsgraph_get()).data.layers[0]
    return [[list(point.co) for point in stroke.points] for stroke in layer.frames[0].strokes]


def main(job_file: Path, reply_file: Path) -> None:
    job: Job = json.loads(job_file.read_bytes())
    bpy.data.batch_remove(list(bpy.data.objects))
    while job["surfaces"]:
        add_surface(job["surfaces"].pop())
    camera = add_camera(job)
    # Taking in the meshes is no part of the first drawing.
    bpy.context.view_layer.update()

    drawing = add_line_art(job["crease"])
    first = evaluate(camera, job["timed"][0])
    seconds = [evaluate(camera, pose) for pose in job["timed"]]
    drawings = []
    for pose in job["checked"]:
        evaluate(camera, pose)
        drawings.append(strokes(drawing))
    version = bpy.app.version_string
    reply = {"version": version, "first": first, "seconds": seconds, "drawings": drawings}
    reply_file.write_text(json.dumps(reply))


if __name__ == "__main__":
    main(Path(sys.argv[-2]), Path(sys.argv[-1]))
