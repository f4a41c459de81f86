//! Clipping in the plane, against point tests, areas and closed forms.

mod curves;
mod figures;
mod invalid;
mod lines;
mod oracle;
mod regions;
mod text;
