/**
 * What each scheme does. A scheme is one subclass of {@link io.unheap.reclaim.scheme.Reclaimer}, of which each record has
 * an instance. It learns who is inside from {@code io.unheap.reclaim.presence}, and knows nothing of the guard that calls
 * it. "Adding a scheme" in docs/reclamation-internals.md says how to write one.
 */
package io.unheap.reclaim.scheme;
