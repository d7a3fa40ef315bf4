/**
 * The byte formats behind {@code OrderedCodec}. Each is a {@link io.unheap.keys.KeyFormat}: numbers are fixed in
 * length, strings and arrays are variable, and the other formats are built from those.
 */
package io.unheap.keys;
