package io.unheap.reclaim.scheme;

import io.unheap.memory.alloc.Allocator;
import io.unheap.memory.alloc.Region;
import io.unheap.reclaim.presence.Roster;

/**
 * What a scheme is offered when it is installed in a domain. Constructors take from it what they need, and no part keeps
 * the whole.
 *
 * @param name the scheme's name, for reports
 * @param asymmetric whether readers leave out their fences, and whoever reclaims runs the process barrier instead
 * @param batchNodes how many retired nodes make a batch
 * @param batchBytes how many retired bytes make a batch
 * @param quiescentPeriod how many operations pass between a thread's quiescent states
 */
public record SchemeSetup(
        String name,
        Region region,
        Allocator allocator,
        Roster roster,
        boolean asymmetric,
        int batchNodes,
        long batchBytes,
        int quiescentPeriod) {}
