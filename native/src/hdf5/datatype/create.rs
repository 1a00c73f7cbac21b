use hdf5_metno_sys::{h5i::hid_t, h5t::*};

use super::{Class, DataType, Order, Padding, ReferenceStyle};
use crate::error::{Error, Result};
use crate::hdf5::handle::{Handle, open};
use crate::hdf5::library::call;

impl DataType {
    pub(in crate::hdf5) fn create(&self) -> Result<Handle> {
        let size = self.size;

        match &self.class {
            &Class::Integer { order, signed, precision, offset } => {
                let model = if signed { *H5T_STD_I8LE } else { *H5T_STD_U8LE };
                bits(model, size, order, precision, offset)
            }
            &Class::Bitfield { order, precision, offset } => {
                bits(*H5T_STD_B8LE, size, order, precision, offset)
            }
            &Class::Time { order } => {
                let model = if size == 4 { *H5T_UNIX_D32LE } else { *H5T_UNIX_D64LE };
                ordered(open!(H5Tcopy(model))?, order)
            }
            Class::Float { .. } => self.create_float(),
            Class::Complex { base } => open!(H5Tcomplex_create(base.create()?.id())),
            &Class::String { variable, padding, utf8 } => {
                string(if variable { H5T_VARIABLE } else { size }, padding, utf8)
            }
            Class::Opaque { tag } => {
                let datatype = open!(H5Tcreate(H5T_OPAQUE, size))?;
                call!(H5Tset_tag(datatype.id(), tag.as_ptr()))?;
                Ok(datatype)
            }
            Class::Enum { base, members } => {
                let datatype = open!(H5Tenum_create(base.create()?.id()))?;
                for member in members {
                    if member.bytes.len() != base.size {
                        return Err(Error::new(
                            "an enum's value does not have its base type's size",
                        ));
                    }
                    call!(H5Tenum_insert(
                        datatype.id(),
                        member.name.as_ptr(),
                        member.bytes.as_ptr().cast()
                    ))?;
                }
                Ok(datatype)
            }
            Class::Compound { fields } => {
                let datatype = open!(H5Tcreate(H5T_COMPOUND, size))?;
                for field in fields {
                    let member = field.datatype.create()?;
                    call!(H5Tinsert(
                        datatype.id(),
                        field.name.as_ptr(),
                        field.offset,
                        member.id()
                    ))?;
                }
                Ok(datatype)
            }
            Class::Array { base, shape } => {
                open!(H5Tarray_create2(base.create()?.id(), shape.len() as u32, shape.as_ptr()))
            }
            Class::Sequence { base } => open!(H5Tvlen_create(base.create()?.id())),
            Class::Reference { style } => open!(H5Tcopy(match style {
                ReferenceStyle::Object => *H5T_STD_REF_OBJ,
                ReferenceStyle::Region => *H5T_STD_REF_DSETREG,
                ReferenceStyle::Any => *H5T_STD_REF,
            })),
        }
    }

    fn create_float(&self) -> Result<Handle> {
        let Class::Float {
            order,
            sign_at,
            exponent_at,
            exponent_bits,
            mantissa_at,
            mantissa_bits,
            bias,
            implied_bit,
        } = self.class
        else {
            return Err(Error::new("the type is not a float"));
        };

        // The fields must fit at every step, so the type is widened first and narrowed last.
        let datatype = open!(H5Tcopy(*H5T_IEEE_F64LE))?;
        let id = datatype.id();
        call!(H5Tset_precision(id, 8 * self.size.max(8)))?;
        call!(H5Tset_fields(id, sign_at, exponent_at, exponent_bits, mantissa_at, mantissa_bits))?;
        call!(H5Tset_precision(id, sign_at + 1))?;
        call!(H5Tset_size(id, self.size))?;
        call!(H5Tset_ebias(id, bias))?;
        call!(H5Tset_norm(id, if implied_bit { H5T_NORM_IMPLIED } else { H5T_NORM_NONE }))?;
        ordered(datatype, order)
    }
}

fn bits(
    model: hid_t,
    size: usize,
    order: Order,
    precision: usize,
    offset: usize,
) -> Result<Handle> {
    let datatype = open!(H5Tcopy(model))?;
    call!(H5Tset_size(datatype.id(), size))?;
    call!(H5Tset_precision(datatype.id(), precision))?;
    call!(H5Tset_offset(datatype.id(), offset))?;
    ordered(datatype, order)
}

fn ordered(datatype: Handle, order: Order) -> Result<Handle> {
    let order = match order {
        Order::Little => H5T_ORDER_LE,
        Order::Big => H5T_ORDER_BE,
        Order::Vax => H5T_ORDER_VAX,
    };
    call!(H5Tset_order(datatype.id(), order))?;
    Ok(datatype)
}

fn string(size: usize, padding: Padding, utf8: bool) -> Result<Handle> {
    let padding = match padding {
        Padding::Terminated => H5T_STR_NULLTERM,
        Padding::Null => H5T_STR_NULLPAD,
        Padding::Space => H5T_STR_SPACEPAD,
    };

    let datatype = open!(H5Tcopy(*H5T_C_S1))?;
    call!(H5Tset_size(datatype.id(), size))?;
    call!(H5Tset_strpad(datatype.id(), padding))?;
    call!(H5Tset_cset(datatype.id(), if utf8 { H5T_CSET_UTF8 } else { H5T_CSET_ASCII }))?;
    Ok(datatype)
}
