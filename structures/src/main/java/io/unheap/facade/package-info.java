/**
 * What turns a core into a collection: entering the gate, checking arguments, retrying at the budget, and callbacks.
 */
package io.unheap.facade;
