//! See [`classbound_fuzz::orders`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(orders);
