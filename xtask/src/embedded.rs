//! `cargo xtask embedded`.

use anyhow::{Context, Result, ensure};
use classbound::{Field, Method, Options};
use object::{Object, ObjectSection, SectionKind};

use crate::cross::cargo_for;
use crate::shell::{Run, cargo, command, root, target};

const TARGET: &str = "thumbv7m-none-eabi";
pub const MANIFEST: &str = "--manifest-path examples/firmware/Cargo.toml";
const FLASH_LIMIT: u64 = 128 << 10;
const RAM_LIMIT: u64 = 16 << 10;
const RAM_ORIGIN: u64 = 0x2000_0000;

pub fn run() -> Result<()> {
    let directory = target().join("firmware");
    cargo_for(TARGET, "core", &format!("build --release {MANIFEST}"))?
        .env("CARGO_TARGET_DIR", &directory)
        .run()?;
    let image = directory.join(TARGET).join("release/classbound-firmware");
    let mut qemu = command(
        "timeout",
        "300 qemu-system-arm -machine lm3s6965evb -nographic -nic none -semihosting-config enable=on,target=native",
    );
    let device =
        qemu.arg("-kernel").arg(&image).read().context("QEMU comes with Debian's qemu-system-arm")?;
    print!("{device}");
    let host = cargo(&format!("run --quiet --release --locked {MANIFEST}"))
        .env("CARGO_TARGET_DIR", directory.join("host"))
        .read()?;
    ensure!(device == host, "the host prints instead:\n{host}");

    let polynomial = std::fs::read_to_string(root().join("examples/firmware/field.txt"))?;
    let bound = Field::parse(&polynomial)?.bound(&Options::new().method(Method::T2Plus))?.bound.value;
    ensure!(
        device.contains(&format!("t2plus: {bound},")),
        "the library finds t2plus = {bound} from the polynomial"
    );

    // The whole library knows the ring of integers, so it must accept a bound that is no smaller than its own.
    let of_polynomials: Vec<_> = device
        .lines()
        .filter(|line| line.starts_with("x^"))
        .filter_map(|line| line.split_once(": "))
        .collect();
    ensure!(of_polynomials.len() == 2, "the device must give two bounds from coefficients");
    for (polynomial, rest) in of_polynomials {
        let bound = Field::parse(polynomial)?.bound(&Options::new().method(Method::T2Plus))?.bound.value;
        let found: u64 = rest.split(',').next().unwrap_or_default().parse()?;
        ensure!(bound <= found.into(), "the library finds t2plus = {bound} for {polynomial}");
    }

    let bytes = std::fs::read(image)?;
    let file = object::File::parse(&*bytes)?;
    let loaded =
        || file.sections().filter(|section| section.address() > 0 || section.name() == Ok(".vector_table"));
    let flash: u64 = loaded()
        .filter(|section| section.kind() != SectionKind::UninitializedData)
        .map(|section| section.size())
        .sum();
    // The stack grows down from the first word of the vector table, and the run would fault below the origin.
    let vectors = file.section_by_name(".vector_table").context("no vector table")?.data()?;
    let ram = u64::from(u32::from_le_bytes(*vectors.first_chunk().context("no stack pointer")?)) - RAM_ORIGIN;
    println!(
        "The device agrees with the host. Flash: {flash} bytes. RAM with the stack: within {ram} bytes."
    );
    ensure!(
        flash <= FLASH_LIMIT && ram <= RAM_LIMIT,
        "the firmware is above 128 KiB of flash or 16 KiB of RAM"
    );
    Ok(())
}
