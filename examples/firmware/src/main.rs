//! Bounds for the CSIDH-512 field, a cubic and an octic field on a Cortex-M3, with no allocator. The same program runs on the host.
#![cfg_attr(target_os = "none", no_std, no_main)]

mod certificate;
mod csidh;
mod polynomials;

fn report(output: &mut impl core::fmt::Write) -> core::fmt::Result {
    csidh::report(output)?;
    polynomials::report(output)
}

#[cfg(target_os = "none")]
#[cortex_m_rt::entry]
fn main() -> ! {
    use cortex_m_semihosting::{debug, hio};
    use panic_semihosting as _;

    let succeeded = hio::hstdout().is_ok_and(|mut output| report(&mut output).is_ok());
    debug::exit(if succeeded { debug::EXIT_SUCCESS } else { debug::EXIT_FAILURE });
    loop {
        cortex_m::asm::wfi();
    }
}

#[cfg(not(target_os = "none"))]
fn main() -> core::fmt::Result {
    let mut output = String::new();
    let outcome = report(&mut output);
    print!("{output}");
    outcome
}
