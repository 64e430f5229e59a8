//! See [`classbound_fuzz::moduli`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(moduli);
