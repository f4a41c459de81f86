// Lighting is done in the world, so that nothing about an instance depends on the camera.

// The four columns of clip_from_world, the eye, and the way to the sun.
uniform vec4 view[6];

layout(location = 0) in vec3 position;
layout(location = 1) in vec3 local_normal;
out vec3 normal;
out vec3 to_eye;

#if defined(PLAIN)
uniform vec4 instance[6];
#elif defined(INSTANCED)
layout(location = 5) in vec4 instance[6];
flat out vec3 color;
#else
layout(location = 2) in vec3 vertex_color;
flat out vec3 color;
#endif

#ifdef TEXTURED
layout(location = 2) in vec2 vertex_uv;
out vec2 uv;
#endif

#ifdef SKINNED
layout(location = 3) in vec4 first_rows;
layout(location = 4) in vec4 weights;

#ifdef PLAIN
uniform vec4 palette[PALETTE_ROWS];
#define ROW(index) palette[index]
#else
uniform samplerBuffer palettes;
#define ROW(index) texelFetch(palettes, gl_InstanceID * PALETTE_ROWS + index)
#endif

mat3x4 bone(int first) {
    return mat3x4(ROW(first), ROW(first + 1), ROW(first + 2));
}
#endif

void main() {
#if defined(SKINNED)
    ivec4 first = ivec4(first_rows);
    mat3x4 rows = weights.x * bone(first.x) + weights.y * bone(first.y)
        + weights.z * bone(first.z) + weights.w * bone(first.w);
    vec3 world = vec4(position, 1.0) * rows;
    normal = local_normal * mat3(rows);
#elif defined(MERGED)
    vec3 world = position;
    normal = local_normal;
    color = vertex_color;
#else
    vec3 world = vec4(position, 1.0) * mat3x4(instance[0], instance[1], instance[2]);
    normal = mat3(instance[3].xyz, instance[4].xyz, instance[5].xyz) * local_normal;
#endif
#ifdef INSTANCED
    color = vec3(instance[3].w, instance[4].w, instance[5].w);
#endif
#ifdef TEXTURED
    uv = vertex_uv;
#endif
    to_eye = view[4].xyz - world;
    gl_Position = mat4(view[0], view[1], view[2], view[3]) * vec4(world, 1.0);
}
