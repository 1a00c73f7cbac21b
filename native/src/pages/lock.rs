//! The locks that HDF5 itself takes: shared to read, exclusive to write.

use std::fs::File;

pub enum Lock {
    None,
    Shared,
    Exclusive,
}

/// Replaces the lock held. Gives false, holding none, if another program's lock is in the way.
/// A file system without locks counts as unlocked, as it does for HDF5.
#[cfg(unix)]
pub fn set(file: &File, lock: Lock) -> bool {
    let _ = file.unlock();
    let outcome = match lock {
        Lock::None => Ok(()),
        Lock::Shared => file.try_lock_shared(),
        Lock::Exclusive => file.try_lock(),
    };
    !matches!(outcome, Err(std::fs::TryLockError::WouldBlock))
}

/// A lock on Windows also bars our own other handles from its bytes. So ours covers one byte far
/// past the end of any file, where it still meets HDF5's lock on all bytes.
#[cfg(windows)]
pub fn set(file: &File, lock: Lock) -> bool {
    use std::os::windows::io::{AsRawHandle, RawHandle};

    #[repr(C)]
    struct Overlapped {
        internal: [usize; 2],
        offset: [u32; 2],
        event: usize,
    }

    #[link(name = "kernel32")]
    unsafe extern "system" {
        fn LockFileEx(
            file: RawHandle,
            flags: u32,
            _: u32,
            low: u32,
            high: u32,
            at: *mut Overlapped,
        ) -> i32;
        fn UnlockFileEx(file: RawHandle, _: u32, low: u32, high: u32, at: *mut Overlapped) -> i32;
    }
    const FAIL_IMMEDIATELY: u32 = 1;
    const EXCLUSIVE: u32 = 2;
    const LOCK_VIOLATION: i32 = 33;

    let place = || Overlapped { internal: [0; 2], offset: [0, 1 << 30], event: 0 };
    // SAFETY: the handle is open, and not for overlapped use, so each call is over when it returns.
    unsafe { UnlockFileEx(file.as_raw_handle(), 0, 1, 0, &mut place()) };
    let flags = match lock {
        Lock::None => return true,
        Lock::Shared => FAIL_IMMEDIATELY,
        Lock::Exclusive => FAIL_IMMEDIATELY | EXCLUSIVE,
    };
    // SAFETY: as above.
    let is_locked = unsafe { LockFileEx(file.as_raw_handle(), flags, 0, 1, 0, &mut place()) } != 0;
    is_locked || std::io::Error::last_os_error().raw_os_error() != Some(LOCK_VIOLATION)
}
