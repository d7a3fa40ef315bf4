/** Published algorithms, by kind, for study and comparison. They run only when they are asked for by name. */
package io.unheap.papers;
