// Blinn-Phong, with nothing in it that llvmpipe does slowly.

uniform vec4 view[6];

in vec3 normal;
in vec3 to_eye;
out vec4 pixel;

#ifdef PLAIN
uniform vec4 instance[6];
#else
flat in vec3 color;
#endif

#ifdef TEXTURED
uniform sampler2D map;
in vec2 uv;
#endif

// A least-squares fit to the sRGB curve, within a third of a byte. Roots cost less than pow.
vec3 encode(vec3 linear) {
    vec3 root = sqrt(linear);
    vec3 curve = 0.81648 * root + 0.31288 * sqrt(root) - 0.04963 * linear - 0.08011;
    return mix(curve, 12.92 * linear, lessThan(linear, vec3(0.0031308)));
}

void main() {
#ifdef PLAIN
    vec3 base = vec3(instance[3].w, instance[4].w, instance[5].w);
#else
    vec3 base = color;
#endif
#ifdef TEXTURED
    base *= texture(map, uv).rgb;
#endif
#ifdef FACETED
    vec3 facet = cross(dFdy(to_eye), dFdx(to_eye));
    vec3 n = normalize(normal == vec3(0.0) ? facet : normal);
#else
    vec3 n = normalize(normal);
#endif

    vec3 to_sun = view[5].xyz;
    float irradiance = SUN * max(dot(n, to_sun), 0.0);
    float highlight = max(dot(n, normalize(to_sun + normalize(to_eye))), 0.0);
    // The 32nd power, whose lobe is about as wide as that of Hither's default material.
    highlight *= highlight;
    highlight *= highlight;
    highlight *= highlight;
    highlight *= highlight;
    highlight *= highlight;
    vec3 light = base * (AMBIENT + irradiance * (1.0 / 3.14159265)) + 0.05 * irradiance * highlight;

#ifdef ENCODE
    light = encode(light);
#endif
    pixel = vec4(light, 1.0);
}
