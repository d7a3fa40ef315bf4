/**
 * Who is inside a domain. Each thread that is in an operation holds a {@link io.unheap.reclaim.presence.Participant},
 * its <em>record</em>. This package hands records out, lets them in and turns them away, closes gates around them, and
 * sweeps up what they leave behind.
 *
 * <p>It knows a scheme only as a record's {@link io.unheap.reclaim.presence.Holdings}, and knows nothing of the verbs.
 * "A record's life" in docs/reclamation-internals.md has the states, and who may change them.
 */
package io.unheap.reclaim.presence;
