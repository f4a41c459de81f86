//! An OpenGL context from OSMesa, which needs no display.

use std::ffi::{c_char, c_int, c_uint, c_void};
use std::ptr::{NonNull, null_mut};
use std::sync::LazyLock;

use anyhow::{Context as _, Result, ensure};
use libloading::Library;

// From GL/osmesa.h.
const PROFILE: c_int = 0x33;
const CORE_PROFILE: c_int = 0x34;
const MAJOR_VERSION: c_int = 0x36;
const MINOR_VERSION: c_int = 0x37;

/// Loaded once and never unloaded, since llvmpipe's threads outlive its contexts.
static OSMESA: LazyLock<Result<OsMesa, libloading::Error>> = LazyLock::new(OsMesa::load);

struct OsMesa {
    create: unsafe extern "C" fn(*const c_int, *mut c_void) -> *mut c_void,
    make_current: unsafe extern "C" fn(*mut c_void, *mut c_void, c_uint, c_int, c_int) -> u8,
    function: unsafe extern "C" fn(*const c_char) -> *const c_void,
    destroy: unsafe extern "C" fn(*mut c_void),
    _library: Library,
}

impl OsMesa {
    fn load() -> Result<Self, libloading::Error> {
        // SAFETY: Until Mesa is loaded, every thread is Rust's and locks the environment to read
        // it. The fields have the signatures in GL/osmesa.h, and are kept with their library.
        unsafe {
            std::env::set_var("GALLIUM_DRIVER", "llvmpipe");
            std::env::set_var("LP_NUM_THREADS", rayon::current_num_threads().to_string());
            let library = Library::new("libOSMesa.so.8")?;
            Ok(Self {
                create: *library.get("OSMesaCreateContextAttribs")?,
                make_current: *library.get("OSMesaMakeCurrent")?,
                function: *library.get("OSMesaGetProcAddress")?,
                destroy: *library.get("OSMesaDestroyContext")?,
                _library: library,
            })
        }
    }
}

/// An OpenGL 3.3 context, with as many threads as rayon has. It is current on the thread that made
/// it, until another is made there. Dropping it frees every object that was made in it.
pub(super) struct Context {
    osmesa: &'static OsMesa,
    handle: NonNull<c_void>,
    /// OSMesa insists on a picture of its own. Nothing is drawn there, so one pixel does.
    pixel: Vec<u32>,
}

impl Context {
    pub(super) fn new() -> Result<Self> {
        let osmesa =
            OSMESA.as_ref().context("cannot load OSMesa: install libosmesa6, or pass --no-peer")?;
        let attributes = [PROFILE, CORE_PROFILE, MAJOR_VERSION, 3, MINOR_VERSION, 3, 0];
        // SAFETY: The list ends with a zero, and no context is shared.
        let handle = unsafe { (osmesa.create)(attributes.as_ptr(), null_mut()) };
        let handle = NonNull::new(handle).context("OSMesa has no OpenGL 3.3")?;

        let mut context = Self { osmesa, handle, pixel: vec![0] };
        let pixel = context.pixel.as_mut_ptr().cast();
        // SAFETY: The pixel is on the heap, and is freed only after the context.
        let made =
            unsafe { (osmesa.make_current)(handle.as_ptr(), pixel, glow::UNSIGNED_BYTE, 1, 1) };
        ensure!(made != 0, "OSMesa cannot make its context current");
        Ok(context)
    }

    pub(super) fn functions(&self) -> glow::Context {
        // SAFETY: The context is current, and the functions stay loaded.
        unsafe {
            glow::Context::from_loader_function_cstr(|name| (self.osmesa.function)(name.as_ptr()))
        }
    }
}

impl Drop for Context {
    fn drop(&mut self) {
        // SAFETY: The handle came from `create`, and this is its last use.
        unsafe { (self.osmesa.destroy)(self.handle.as_ptr()) }
    }
}
