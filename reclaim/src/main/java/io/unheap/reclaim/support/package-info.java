/** Small tools for the rest of the module: padding, variable handles and Flight Recorder events. */
package io.unheap.reclaim.support;
