use std::ffi::{c_char, c_void};

use hdf5_metno_sys::h5p::{self, H5P_DEFAULT};
use hdf5_metno_sys::{h5, h5a, h5i::hid_t, h5t};
use serde::Serialize;

use super::datatype::DataType;
use super::file::File;
use super::handle::{Handle, open};
use super::heap::Stored;
use super::library::call;
use super::name::Name;
use super::space::{self, Shape};
use crate::error::Result;

#[derive(Serialize)]
pub struct Description {
    r#type: DataType,
    shape: Shape,
}

impl File {
    pub fn attribute_names(&self, path: &Name) -> Result<Vec<Name>> {
        Self::names_by(&self.object(path)?, h5::H5_INDEX_NAME)
    }

    fn names_by(owner: &Handle, index: h5::H5_index_t) -> Result<Vec<Name>> {
        unsafe extern "C" fn note(
            _: hid_t,
            name: *const c_char,
            _: *const h5a::H5A_info_t,
            names: *mut c_void,
        ) -> i32 {
            // SAFETY: HDF5 passes a C string, and `names` is the vector below.
            unsafe { (*names.cast::<Vec<Name>>()).push(Name::copy(name)) };
            0
        }

        let mut names: Vec<Name> = Vec::new();
        let out = (&raw mut names).cast();
        call!(h5a::H5Aiterate2(owner.id(), index, h5::H5_ITER_INC, &mut 0, Some(note), out))?;
        Ok(names)
    }

    pub fn read_attribute(
        &self,
        path: &Name,
        name: &Name,
    ) -> Result<Option<(Description, Stored)>> {
        // By name, which spares opening the object: for a table, that takes longer than the read.
        let (file, owner, access) = (self.id(), path.as_ptr(), self.links.id());
        if call!(h5a::H5Aexists_by_name(file, owner, name.as_ptr(), access))? == 0 {
            return Ok(None);
        }
        let attribute =
            open!(h5a::H5Aopen_by_name(file, owner, name.as_ptr(), H5P_DEFAULT, access))?;
        let datatype = open!(h5a::H5Aget_type(attribute.id()))?;
        let space = open!(h5a::H5Aget_space(attribute.id()))?;

        let description =
            Description { r#type: DataType::of(&datatype)?, shape: space::extent(&space)?.0 };
        let fill = |out| call!(h5a::H5Aread(attribute.id(), datatype.id(), out));
        Ok(Some((description, Stored::read(self, &datatype, &space, fill)?)))
    }

    /// Creates or replaces an attribute. Without `datatype`, it keeps the type that it has.
    pub fn write_attribute(
        &self,
        path: &Name,
        name: &Name,
        datatype: Option<&DataType>,
        shape: &Shape,
        values: &Stored,
    ) -> Result<()> {
        let owner = self.object(path)?;
        let space = space::create(shape)?;
        let existing = self.attribute(path, name)?;

        let (memory_type, fits) = match (datatype, &existing) {
            (Some(datatype), _) => (datatype.create()?, false),
            (None, Some(old)) => {
                let old_shape = space::extent(&open!(h5a::H5Aget_space(old.id()))?)?.0;
                (open!(h5a::H5Aget_type(old.id()))?, old_shape == *shape)
            }
            (None, None) => return Err(crate::error::Error::new("a new attribute needs a type")),
        };

        // Writing in place keeps the attribute's rank in creation order.
        let attribute = match existing {
            Some(old) if fits => old,
            other => {
                if let Some(old) = other {
                    old.close()?;
                    call!(h5a::H5Adelete(owner.id(), name.as_ptr()))?;
                }
                create(&owner, name, &memory_type, &space)?
            }
        };

        values.write(self, &memory_type, &space, |bytes| {
            call!(h5a::H5Awrite(attribute.id(), memory_type.id(), bytes))
        })?;
        attribute.close()
    }

    /// Each with its very type, and in the order of their creation where that is recorded.
    ///
    /// Those with references stay empty if `source` is another file. Gives their names.
    pub(super) fn copy_attributes(
        &self,
        source: &File,
        from: &Handle,
        to: &Handle,
        without: &[Name],
    ) -> Result<Vec<Name>> {
        // Asking `from` whether it is ordered would read its fill value, which may be broken.
        let names = Self::names_by(from, h5::H5_INDEX_CRT_ORDER);
        let names = names.or_else(|_| Self::names_by(from, h5::H5_INDEX_NAME))?;
        let is_own = std::ptr::eq(self, source);

        let mut left_empty = Vec::new();
        for name in names.into_iter().filter(|name| !without.contains(name)) {
            let old = open!(h5a::H5Aopen(from.id(), name.as_ptr(), H5P_DEFAULT))?;
            let datatype = open!(h5a::H5Aget_type(old.id()))?;
            let space = open!(h5a::H5Aget_space(old.id()))?;
            let creation = open!(h5a::H5Aget_create_plist(old.id()))?;

            let twin = if is_own { None } else { self.twin_type(source, &datatype)? };
            let new = open!(h5a::H5Acreate2(
                to.id(),
                name.as_ptr(),
                twin.unwrap_or(datatype.id()),
                space.id(),
                creation.id(),
                H5P_DEFAULT
            ))?;

            if is_own || !DataType::of(&datatype)?.has_references() {
                let fill = |out| call!(h5a::H5Aread(old.id(), datatype.id(), out));
                let send = |bytes| call!(h5a::H5Awrite(new.id(), datatype.id(), bytes));
                Stored::read(source, &datatype, &space, fill)?
                    .write(self, &datatype, &space, send)?;
            } else {
                left_empty.push(name);
            }
            new.close()?;
        }
        Ok(left_empty)
    }

    /// For writing, through its object. What `H5Aopen_by_name` gives takes the root group for its owner, and a
    /// write to it fails, or changes the root's attribute of that name.
    fn attribute(&self, path: &Name, name: &Name) -> Result<Option<Handle>> {
        let owner = self.object(path)?;
        if call!(h5a::H5Aexists(owner.id(), name.as_ptr()))? == 0 {
            return Ok(None);
        }
        open!(h5a::H5Aopen(owner.id(), name.as_ptr(), H5P_DEFAULT)).map(Some)
    }
}

fn create(owner: &Handle, name: &Name, datatype: &Handle, space: &Handle) -> Result<Handle> {
    let creation = open!(h5p::H5Pcreate(*h5p::H5P_CLS_ATTRIBUTE_CREATE))?;
    if !name.bytes().is_ascii() {
        call!(h5p::H5Pset_char_encoding(creation.id(), h5t::H5T_CSET_UTF8))?;
    }
    open!(h5a::H5Acreate2(
        owner.id(),
        name.as_ptr(),
        datatype.id(),
        space.id(),
        creation.id(),
        H5P_DEFAULT
    ))
}
