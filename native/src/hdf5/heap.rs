//! Moves values between HDF5's memory form, which holds pointers, and a form without any.

use std::any::Any;
use std::ffi::{CStr, c_char, c_void};
use std::slice;

use hdf5_metno_sys::{h5p::H5P_DEFAULT, h5t};

use super::datatype::{Class, DataType};
use super::file::File;
use super::handle::Handle;
use super::library::call;
use super::space::element_count;
use crate::error::{Error, Result};

/// The most that one read may give, so that a damaged size is an error and not an abort.
const MAX_BYTES: usize = 1 << 30;

/// Elements as stored. Where the type has a variable string, a sequence or a reference, the first
/// four bytes of that slot are the number of a part, little-endian, from 1; 0 is null. Part `n` is
/// `heap[ends[n - 2]..ends[n - 1]]`: text, more elements, or a reference's target as JSON.
#[derive(Default, serde::Deserialize)]
pub struct Stored {
    pub bytes: Vec<u8>,
    pub heap: Vec<u8>,
    pub ends: Vec<u32>,
}

/// Calls `visit` for each slot of each element in `bytes`.
fn each_slot(
    datatype: &DataType,
    bytes: &mut [u8],
    visit: &mut dyn FnMut(&DataType, &mut [u8]) -> Result<()>,
) -> Result<()> {
    if !datatype.has_slots() {
        return Ok(());
    }

    for element in bytes.chunks_exact_mut(datatype.size) {
        match &datatype.class {
            Class::Compound { fields } => {
                for field in fields {
                    let part = &mut element[field.offset..][..field.datatype.size];
                    each_slot(&field.datatype, part, visit)?;
                }
            }
            Class::Array { base, .. } => each_slot(base, element, visit)?,
            _ => visit(datatype, element)?,
        }
    }
    Ok(())
}

pub(super) fn checked_size(count: usize, size: usize) -> Result<usize> {
    let bytes = count.checked_mul(size).filter(|&bytes| bytes <= MAX_BYTES);
    bytes.ok_or_else(|| Error::new("the values take more than 1 GiB, the limit of one read"))
}

/// # Safety
/// `slot` must hold a valid `T`.
unsafe fn load<T>(slot: &[u8]) -> T {
    assert!(slot.len() >= size_of::<T>());
    unsafe { slot.as_ptr().cast::<T>().read_unaligned() }
}

fn store<T>(slot: &mut [u8], value: T) {
    assert!(slot.len() >= size_of::<T>());
    // SAFETY: the slot is long enough, and the write needs no alignment.
    unsafe { slot.as_mut_ptr().cast::<T>().write_unaligned(value) }
}

impl Stored {
    /// Has `fill` read `space`'s elements into a buffer, and copies out all that they point to.
    pub(super) fn read(
        file: &File,
        memory_type: &Handle,
        space: &Handle,
        fill: impl FnOnce(*mut c_void) -> Result<i32>,
    ) -> Result<Self> {
        let datatype = DataType::of(memory_type)?;
        let mut buffer = vec![0u8; checked_size(element_count(space)?, datatype.size)?];
        if !buffer.is_empty() {
            fill(buffer.as_mut_ptr().cast())?;
        }
        if buffer.is_empty() || !datatype.has_slots() {
            return Ok(Self { bytes: buffer, ..Self::default() });
        }

        let mut stored = Self::default();
        let mut bytes = buffer.clone();
        let outcome = stored.collect(file, &datatype, &mut bytes);
        call!(h5t::H5Treclaim(
            memory_type.id(),
            space.id(),
            H5P_DEFAULT,
            buffer.as_mut_ptr().cast()
        ))?;
        outcome.map(|()| Self { bytes, ..stored })
    }

    fn collect(&mut self, file: &File, datatype: &DataType, bytes: &mut [u8]) -> Result<()> {
        each_slot(datatype, bytes, &mut |slot_type, slot| {
            // SAFETY: HDF5 has just filled the slot, and frees what it points to only afterwards.
            let part = match &slot_type.class {
                Class::Reference { style } => file.target_json(*style, slot)?,
                Class::Sequence { base } => match unsafe { load::<h5t::hvl_t>(slot) } {
                    sequence if sequence.p.is_null() => None,
                    sequence => {
                        let size = checked_size(sequence.len, base.size)?;
                        let mut items =
                            unsafe { slice::from_raw_parts(sequence.p.cast(), size) }.to_vec();
                        self.collect(file, base, &mut items)?;
                        Some(items)
                    }
                },
                _ => match unsafe { load::<*const c_char>(slot) } {
                    text if text.is_null() => None,
                    text => Some(unsafe { CStr::from_ptr(text) }.to_bytes().to_vec()),
                },
            };

            slot.fill(0);
            if let Some(part) = part {
                self.ends.push(checked_size(self.heap.len() + part.len(), 1)? as u32);
                self.heap.extend_from_slice(&part);
                store(slot, (self.ends.len() as u32).to_le());
            }
            Ok(())
        })
    }

    /// Hands `send` these values in HDF5's memory form, valid for the length of the call.
    pub(super) fn write(
        &self,
        file: &File,
        memory_type: &Handle,
        space: &Handle,
        send: impl FnOnce(*const c_void) -> Result<i32>,
    ) -> Result<()> {
        let datatype = DataType::of(memory_type)?;
        if self.bytes.len() != checked_size(element_count(space)?, datatype.size)? {
            return Err(Error::new("the values do not match the selection"));
        }
        if self.bytes.is_empty() {
            return Ok(());
        }

        if !datatype.has_slots() {
            return send(self.bytes.as_ptr().cast()).map(drop);
        }

        let mut bytes = self.bytes.clone();
        let mut pointees = Vec::new();
        self.expand(file, &datatype, &mut bytes, &mut pointees)?;
        send(bytes.as_ptr().cast()).map(drop)
    }

    fn expand(
        &self,
        file: &File,
        datatype: &DataType,
        bytes: &mut [u8],
        pointees: &mut Vec<Box<dyn Any>>,
    ) -> Result<()> {
        each_slot(datatype, bytes, &mut |slot_type, slot| {
            // SAFETY: any four bytes are a u32.
            let number = u32::from_le(unsafe { load(slot) }) as usize;
            slot.fill(0);
            if number == 0 {
                return Ok(());
            }

            let mut part =
                self.part(number).ok_or_else(|| Error::new("a part is missing"))?.to_vec();
            match &slot_type.class {
                Class::Reference { style } => {
                    let reference = file.make_reference(*style, &part)?;
                    reference.copy_to(slot);
                    pointees.push(Box::new(reference));
                }
                Class::Sequence { base } => {
                    self.expand(file, base, &mut part, pointees)?;
                    store(
                        slot,
                        h5t::hvl_t { len: part.len() / base.size, p: part.as_mut_ptr().cast() },
                    );
                }
                _ => {
                    part.push(0);
                    store(slot, part.as_ptr());
                }
            }
            pointees.push(Box::new(part));
            Ok(())
        })
    }

    fn part(&self, number: usize) -> Option<&[u8]> {
        let start = if number == 1 { 0 } else { *self.ends.get(number - 2)? };
        self.heap.get(start as usize..*self.ends.get(number - 1)? as usize)
    }
}
