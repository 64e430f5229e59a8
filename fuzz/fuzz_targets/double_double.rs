//! See [`classbound_fuzz::double_double`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(double_double);
