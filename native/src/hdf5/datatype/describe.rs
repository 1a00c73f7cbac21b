use hdf5_metno_sys::h5t::*;

use super::{Class, DataType, Field, Member, Order, Padding, ReferenceStyle};
use crate::error::{Error, Result};
use crate::hdf5::handle::{Handle, open};
use crate::hdf5::library::{call, nonzero};
use crate::hdf5::name::Name;

const MAX_DEPTH: usize = 32;

impl DataType {
    pub(in crate::hdf5) fn of(datatype: &Handle) -> Result<Self> {
        describe(datatype, 0)
    }
}

// SAFETY, for the `unsafe` blocks below: those calls take only an id, which HDF5 checks.
fn describe(datatype: &Handle, depth: usize) -> Result<DataType> {
    if depth > MAX_DEPTH {
        return Err(Error::new(format!("the type is nested more than {MAX_DEPTH} levels deep")));
    }

    let id = datatype.id();
    let size = nonzero(unsafe { H5Tget_size(id) })?;
    let base = || describe(&open!(H5Tget_super(id))?, depth + 1).map(Box::new);

    let class = match unsafe { H5Tget_class(id) } {
        H5T_INTEGER => Class::Integer {
            order: order(datatype),
            signed: unsafe { H5Tget_sign(id) } == H5T_SGN_2,
            precision: nonzero(unsafe { H5Tget_precision(id) })?,
            offset: call!(H5Tget_offset(id))? as usize,
        },
        H5T_BITFIELD => Class::Bitfield {
            order: order(datatype),
            precision: nonzero(unsafe { H5Tget_precision(id) })?,
            offset: call!(H5Tget_offset(id))? as usize,
        },
        H5T_TIME => Class::Time { order: order(datatype) },
        H5T_FLOAT => float(datatype)?,
        H5T_COMPLEX => Class::Complex { base: base()? },
        H5T_STRING => string(datatype)?,
        H5T_OPAQUE => {
            Class::Opaque { tag: unsafe { Name::take(H5Tget_tag(id)) }.unwrap_or_default() }
        }
        H5T_ENUM => Class::Enum { base: base()?, members: members(datatype, size)? },
        H5T_COMPOUND => Class::Compound { fields: fields(datatype, size, depth)? },
        H5T_ARRAY => {
            let mut shape = vec![0; call!(H5Tget_array_ndims(id))? as usize];
            call!(H5Tget_array_dims2(id, shape.as_mut_ptr()))?;
            Class::Array { base: base()?, shape }
        }
        H5T_VLEN => Class::Sequence { base: base()? },
        H5T_REFERENCE => Class::Reference {
            style: match size {
                8 => ReferenceStyle::Object,
                12 => ReferenceStyle::Region,
                64 => ReferenceStyle::Any,
                _ => return Err(Error::new(format!("a reference of {size} bytes is unknown"))),
            },
        },
        _ => return Err(Error::new("the type's class is unknown")),
    };
    Ok(DataType { size, class })
}

fn order(datatype: &Handle) -> Order {
    match unsafe { H5Tget_order(datatype.id()) } {
        H5T_ORDER_BE => Order::Big,
        H5T_ORDER_VAX => Order::Vax,
        _ => Order::Little,
    }
}

fn float(datatype: &Handle) -> Result<Class> {
    let id = datatype.id();
    let [mut sign_at, mut exponent_at, mut exponent_bits, mut mantissa_at, mut mantissa_bits] =
        [0; 5];
    call!(H5Tget_fields(
        id,
        &mut sign_at,
        &mut exponent_at,
        &mut exponent_bits,
        &mut mantissa_at,
        &mut mantissa_bits
    ))?;

    Ok(Class::Float {
        order: order(datatype),
        sign_at,
        exponent_at,
        exponent_bits,
        mantissa_at,
        mantissa_bits,
        bias: unsafe { H5Tget_ebias(id) },
        implied_bit: unsafe { H5Tget_norm(id) } == H5T_NORM_IMPLIED,
    })
}

fn string(datatype: &Handle) -> Result<Class> {
    let id = datatype.id();
    Ok(Class::String {
        variable: call!(H5Tis_variable_str(id))? > 0,
        padding: match unsafe { H5Tget_strpad(id) } {
            H5T_STR_NULLPAD => Padding::Null,
            H5T_STR_SPACEPAD => Padding::Space,
            _ => Padding::Terminated,
        },
        utf8: unsafe { H5Tget_cset(id) } == H5T_CSET_UTF8,
    })
}

fn members(datatype: &Handle, size: usize) -> Result<Vec<Member>> {
    let id = datatype.id();
    let member = |position| {
        let mut bytes = vec![0u8; size];
        call!(H5Tget_member_value(id, position, bytes.as_mut_ptr().cast()))?;
        Ok(Member { name: unsafe { Name::take(H5Tget_member_name(id, position)) }?, bytes })
    };
    (0..call!(H5Tget_nmembers(id))? as u32).map(member).collect()
}

fn fields(datatype: &Handle, size: usize, depth: usize) -> Result<Vec<Field>> {
    let id = datatype.id();
    let field = |position| {
        let field = Field {
            name: unsafe { Name::take(H5Tget_member_name(id, position)) }?,
            offset: unsafe { H5Tget_member_offset(id, position) },
            datatype: describe(&open!(H5Tget_member_type(id, position))?, depth + 1)?,
        };
        if field.offset.saturating_add(field.datatype.size) > size {
            return Err(Error::new("a field lies outside its compound"));
        }
        Ok(field)
    };
    (0..call!(H5Tget_nmembers(id))? as u32).map(field).collect()
}
