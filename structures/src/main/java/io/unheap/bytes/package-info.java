/** What the collections of bytes share: reading the user's inputs, and the views that callbacks get. */
package io.unheap.bytes;
