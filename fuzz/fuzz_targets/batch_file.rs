//! See [`classbound_fuzz::batch_file`].
#![cfg_attr(fuzzing, no_main)]

classbound_fuzz::target!(batch_file);
