use hdf5_metno_sys::h5p::{self, H5P_DEFAULT};
use hdf5_metno_sys::{h5d, h5t};

use super::file::File;
use super::handle::{Handle, open};
use super::heap::Stored;
use super::library::{call, nonzero};
use super::name::Name;
use super::space::{self, Selection};
use crate::error::Result;

impl File {
    /// Reads in the dataset's own type, so that HDF5 converts no number.
    pub fn read(&self, path: &Name, selection: &Selection) -> Result<Stored> {
        let dataset = self.dataset(path)?;
        let datatype = open!(h5d::H5Dget_type(dataset.id()))?;
        let space = open!(h5d::H5Dget_space(dataset.id()))?;
        let memory = selection.apply(&space)?;

        Stored::read(self, &datatype, &memory, |out| {
            call!(h5d::H5Dread(
                dataset.id(),
                datatype.id(),
                memory.id(),
                space.id(),
                H5P_DEFAULT,
                out
            ))
        })
    }

    /// Writes whole elements, or with `field`, one field of them, which may lie in a nested
    /// compound. The other fields then keep their bytes.
    pub fn write(
        &self,
        path: &Name,
        selection: &Selection,
        field: &[Name],
        values: &Stored,
    ) -> Result<()> {
        let dataset = self.dataset(path)?;
        let datatype = narrowed(open!(h5d::H5Dget_type(dataset.id()))?, field)?;
        let space = open!(h5d::H5Dget_space(dataset.id()))?;
        let memory = selection.apply(&space)?;

        values.write(self, &datatype, &memory, |bytes| {
            call!(h5d::H5Dwrite(
                dataset.id(),
                datatype.id(),
                memory.id(),
                space.id(),
                H5P_DEFAULT,
                bytes
            ))
        })
    }

    /// The fill value, where the dataset's author chose one.
    pub fn fill_value(&self, path: &Name) -> Result<Option<Stored>> {
        let dataset = self.dataset_briefly(path)?;
        let creation = open!(h5d::H5Dget_create_plist(dataset.id()))?;
        let mut status = h5d::H5D_FILL_VALUE_UNDEFINED;
        call!(h5p::H5Pfill_value_defined(creation.id(), &mut status))?;
        if status != h5d::H5D_FILL_VALUE_USER_DEFINED {
            return Ok(None);
        }

        let datatype = open!(h5d::H5Dget_type(dataset.id()))?;
        let scalar = space::create(&Some(Vec::new()))?;
        let fill = |out| call!(h5p::H5Pget_fill_value(creation.id(), datatype.id(), out));
        Stored::read(self, &datatype, &scalar, fill).map(Some)
    }
}

/// A compound that holds nothing but the given field of `datatype`, at offset 0.
fn narrowed(datatype: Handle, field: &[Name]) -> Result<Handle> {
    let Some((name, rest)) = field.split_first() else { return Ok(datatype) };

    let position = call!(h5t::H5Tget_member_index(datatype.id(), name.as_ptr()))? as u32;
    let member = narrowed(open!(h5t::H5Tget_member_type(datatype.id(), position))?, rest)?;
    let size = nonzero(unsafe { h5t::H5Tget_size(member.id()) })?;

    let wrapper = open!(h5t::H5Tcreate(h5t::H5T_COMPOUND, size))?;
    call!(h5t::H5Tinsert(wrapper.id(), name.as_ptr(), 0, member.id()))?;
    Ok(wrapper)
}
