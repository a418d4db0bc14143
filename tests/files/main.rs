//! Reading and writing files, through the library.

mod dialects;
mod exports;
mod figures;
mod layouts;
mod limits;
mod specifications;
mod support;
mod text;
mod workbooks;
