use hdf5_metno_sys::h5p::{self, H5P_DEFAULT};
use hdf5_metno_sys::{h5d, h5s, h5z};
use serde::Deserialize;

use super::datatype::DataType;
use super::file::File;
use super::handle::{Handle, open};
use super::heap::Stored;
use super::library::call;
use super::name::Name;
use super::space::{self, Shape};
use super::structure::{link_creation, object_creation};
use crate::error::Result;

#[derive(Deserialize)]
#[serde(rename_all = "camelCase")]
pub struct NewDataset {
    r#type: TypeSource,
    shape: Shape,
    max_shape: Vec<Option<u64>>,
    chunks: Option<Vec<u64>>,
    filters: Vec<NewFilter>,
    fill: Option<Stored>,
    ordered: bool,
    /// Makes it a virtual dataset of these, one after another along the first axis.
    #[serde(default)]
    stacked: Vec<Stacked>,
}

#[derive(Deserialize)]
struct Stacked {
    file: Name,
    path: Name,
    shape: Vec<u64>,
}

#[derive(Deserialize)]
#[serde(untagged)]
enum TypeSource {
    /// The very type of that dataset, which may be a named one.
    Of {
        of: Name,
    },
    Given(DataType),
}

#[derive(Deserialize)]
pub(super) struct NewFilter {
    id: i32,
    parameters: Vec<u32>,
}

impl NewFilter {
    pub fn add_to(&self, creation: &Handle) -> Result<()> {
        let Self { id, parameters } = self;
        let is_checksum = *id == h5z::H5Z_FILTER_FLETCHER32;
        let flags = if is_checksum { h5z::H5Z_FLAG_MANDATORY } else { h5z::H5Z_FLAG_OPTIONAL };
        call!(h5p::H5Pset_filter(creation.id(), *id, flags, parameters.len(), parameters.as_ptr()))
            .map(drop)
    }
}

impl NewDataset {
    fn storage(&self) -> Result<Handle> {
        let creation = object_creation(*h5p::H5P_CLS_DATASET_CREATE, self.ordered)?;
        if let Some(chunks) = &self.chunks {
            call!(h5p::H5Pset_chunk(creation.id(), chunks.len() as i32, chunks.as_ptr()))?;
        }
        self.filters.iter().try_for_each(|filter| filter.add_to(&creation))?;

        let mut first = 0;
        for Stacked { file, path, shape } in &self.stacked {
            let (whole, part) = (space::create(&self.shape)?, space::create(&Some(shape.clone()))?);
            let mut start = vec![0; shape.len()];
            if let (Some(start), Some(rows)) = (start.first_mut(), shape.first()) {
                *start = first;
                first += rows;
            }
            let (set, none) = (h5s::H5S_seloper_t::H5S_SELECT_SET, std::ptr::null());
            call!(h5s::H5Sselect_hyperslab(
                whole.id(),
                set,
                start.as_ptr(),
                none,
                shape.as_ptr(),
                none
            ))?;
            call!(h5p::H5Pset_virtual(
                creation.id(),
                whole.id(),
                file.as_ptr(),
                path.as_ptr(),
                part.id()
            ))?;
        }
        Ok(creation)
    }
}

impl File {
    pub(super) fn set_fill(
        &self,
        creation: &Handle,
        datatype: &Handle,
        fill: &Stored,
    ) -> Result<()> {
        let set = |bytes| call!(h5p::H5Pset_fill_value(creation.id(), datatype.id(), bytes));
        fill.write(self, datatype, &space::create(&Some(Vec::new()))?, set)
    }

    pub(super) fn create_dataset(&self, path: &Name, new: &NewDataset) -> Result<()> {
        let datatype = match &new.r#type {
            TypeSource::Of { of } => open!(h5d::H5Dget_type(self.dataset_briefly(of)?.id()))?,
            TypeSource::Given(datatype) => datatype.create()?,
        };

        let creation = new.storage()?;
        if let Some(fill) = &new.fill {
            self.set_fill(&creation, &datatype, fill)?;
        }

        let (space, link) = (space::growable(&new.shape, &new.max_shape)?, link_creation(path)?);
        let dataset = open!(h5d::H5Dcreate2(
            self.id(),
            path.as_ptr(),
            datatype.id(),
            space.id(),
            link.id(),
            creation.id(),
            H5P_DEFAULT
        ))?;
        dataset.close()
    }
}
