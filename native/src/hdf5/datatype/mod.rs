mod create;
mod describe;

use serde::{Deserialize, Serialize};

use super::name::Name;

/// An HDF5 type as it lies in memory. `main/engine/hdf5/data-type.ts` has the same shape.
#[derive(Serialize, Deserialize)]
pub struct DataType {
    pub size: usize,
    #[serde(flatten)]
    pub class: Class,
}

#[derive(Serialize, Deserialize)]
#[serde(tag = "class", rename_all = "camelCase", rename_all_fields = "camelCase")]
pub enum Class {
    Integer {
        order: Order,
        signed: bool,
        precision: usize,
        offset: usize,
    },
    Bitfield {
        order: Order,
        precision: usize,
        offset: usize,
    },
    Time {
        order: Order,
    },
    Float {
        order: Order,
        sign_at: usize,
        exponent_at: usize,
        exponent_bits: usize,
        mantissa_at: usize,
        mantissa_bits: usize,
        bias: usize,
        implied_bit: bool,
    },
    Complex {
        base: Box<DataType>,
    },
    String {
        variable: bool,
        padding: Padding,
        utf8: bool,
    },
    Opaque {
        tag: Name,
    },
    Enum {
        base: Box<DataType>,
        members: Vec<Member>,
    },
    Compound {
        fields: Vec<Field>,
    },
    Array {
        base: Box<DataType>,
        shape: Vec<u64>,
    },
    Sequence {
        base: Box<DataType>,
    },
    Reference {
        style: ReferenceStyle,
    },
}

#[derive(Serialize, Deserialize, Clone, Copy)]
#[serde(rename_all = "camelCase")]
pub enum Order {
    Little,
    Big,
    Vax,
}

#[derive(Serialize, Deserialize, Clone, Copy)]
#[serde(rename_all = "camelCase")]
pub enum Padding {
    Terminated,
    Null,
    Space,
}

#[derive(Serialize, Deserialize, Clone, Copy)]
#[serde(rename_all = "camelCase")]
pub enum ReferenceStyle {
    Object,
    Region,
    /// The reference of HDF5 1.12, which says itself what it points to.
    Any,
}

#[derive(Serialize, Deserialize)]
pub struct Member {
    pub name: Name,
    /// The value, in the enum's base type.
    pub bytes: Vec<u8>,
}

#[derive(Serialize, Deserialize)]
pub struct Field {
    pub name: Name,
    pub offset: usize,
    #[serde(rename = "type")]
    pub datatype: DataType,
}

impl DataType {
    pub fn has_references(&self) -> bool {
        match &self.class {
            Class::Reference { .. } => true,
            Class::Array { base, .. } | Class::Sequence { base } => base.has_references(),
            Class::Compound { fields } => {
                fields.iter().any(|field| field.datatype.has_references())
            }
            _ => false,
        }
    }

    /// Whether an element holds pointers or references, which mean nothing outside the library.
    pub fn has_slots(&self) -> bool {
        match &self.class {
            Class::String { variable, .. } => *variable,
            Class::Sequence { .. } | Class::Reference { .. } => true,
            Class::Array { base, .. } => base.has_slots(),
            Class::Compound { fields } => fields.iter().any(|field| field.datatype.has_slots()),
            _ => false,
        }
    }
}
