// Stands in for `ndarray-ops`, which @h5web/lib loads but does not use here. It compiles code from
// strings as it loads, which the content security policy forbids.
export {};
