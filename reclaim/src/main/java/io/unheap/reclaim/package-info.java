/**
 * The verbs that structures are written against. A {@link io.unheap.reclaim.Domain} is one region of native memory under
 * one {@link io.unheap.reclaim.Scheme}. Each structure in it has a {@link io.unheap.reclaim.Gate}, and each operation
 * enters that gate for a {@link io.unheap.reclaim.Guard}, through which it reads links, and makes and retires nodes.
 */
package io.unheap.reclaim;
