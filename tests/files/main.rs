//! Reading and writing files, through the library.

mod bath;
mod burns;
mod columns;
mod dialects;
mod exports;
mod figures;
mod holds;
mod layouts;
mod limits;
mod materials;
mod prices;
mod round_trip;
mod specifications;
mod support;
mod text;
mod units;
mod workbooks;
mod writers;
