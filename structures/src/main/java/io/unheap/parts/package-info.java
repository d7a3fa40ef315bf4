/** Small pieces that several algorithms are built from. */
package io.unheap.parts;
