//! See [`classbound_fuzz::smith`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(smith);
