/**
 * What an algorithm implements and declares. A <em>core</em> is an algorithm alone, whose every call is given a guard.
 */
package io.unheap.algorithm;
