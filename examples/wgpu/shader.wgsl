struct Placement {
    clip_from_eye: mat4x4f,
    eye_from_local: mat4x4f,
    color: vec4f,
}

// One for each entry of the draw list.
@group(0) @binding(0) var<storage> placements: array<Placement>;

struct Corner {
    @builtin(position) in_clip: vec4f,
    @location(0) in_eye: vec3f,
    @location(1) color: vec3f,
}

@vertex
fn place(@location(0) position: vec3f, @builtin(instance_index) draw: u32) -> Corner {
    let placement = placements[draw];
    let in_eye = placement.eye_from_local * vec4f(position, 1.0);
    return Corner(placement.clip_from_eye * in_eye, in_eye.xyz, placement.color.rgb);
}

// Flat shading, with a light over the viewer's shoulder.
@fragment
fn shade(corner: Corner) -> @location(0) vec4f {
    let normal = normalize(cross(dpdy(corner.in_eye), dpdx(corner.in_eye)));
    let light = max(dot(normal, normalize(vec3f(-1.0, 2.0, 2.0))), 0.0);
    return vec4f(corner.color * (0.2 + 0.8 * light), 1.0);
}
