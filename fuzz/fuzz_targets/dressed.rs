//! See [`classbound_fuzz::dressed`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(dressed);
