//! Reading and encoding scene files, in any format of the one table.

mod export;
mod format;
mod load;

pub use export::export;
pub use format::Format;
pub use load::{Loaded, Loader, load};
