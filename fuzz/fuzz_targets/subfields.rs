//! See [`classbound_fuzz::subfields`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(subfields);
