/**
 * What an engine builds when no algorithm is named, one package for each collection. Nothing here uses {@code
 * io.unheap.papers}.
 */
package io.unheap.defaults;
