package io.unheap.jcstress;

import static org.openjdk.jcstress.annotations.Expect.ACCEPTABLE;
import static org.openjdk.jcstress.annotations.Expect.FORBIDDEN;

import io.unheap.reclaim.FenceMode;
import org.openjdk.jcstress.annotations.Actor;
import org.openjdk.jcstress.annotations.Arbiter;
import org.openjdk.jcstress.annotations.JCStressMeta;
import org.openjdk.jcstress.annotations.JCStressTest;
import org.openjdk.jcstress.annotations.Outcome;
import org.openjdk.jcstress.annotations.State;
import org.openjdk.jcstress.infra.results.LLL_Result;

/** Each scheme's store-load fence, in both fence modes. An outcome names its scheme; see {@link ReuseRace}. */
@Outcome(id = ".*, gone, .*", expect = ACCEPTABLE, desc = "The reclaimer came first")
@Outcome(id = ".*, intact, .*", expect = ACCEPTABLE, desc = "The node lasted while it was held")
@Outcome(id = ".*, noticed, .*", expect = ACCEPTABLE, desc = "The node was reused, and the link showed it")
@Outcome(expect = FORBIDDEN, desc = "The node was reused while it was held")
public final class Reclamation {
    private Reclamation() {}

    /** The reclaimer's process barrier stands in for the reader's fence. */
    @JCStressTest
    @JCStressMeta(Reclamation.class)
    @State
    public static class Asymmetric {
        private static final ReuseRace.Domains DOMAINS = new ReuseRace.Domains(FenceMode.ASYMMETRIC);
        private final ReuseRace race = DOMAINS.newRace();

        @Actor
        public void reader(LLL_Result r) {
            r.r2 = race.read();
        }

        @Actor
        public void reclaimer(LLL_Result r) {
            r.r3 = race.reclaim() ? "reused" : "kept";
        }

        @Arbiter
        public void finish(LLL_Result r) {
            r.r1 = race.setting();
            race.finish();
        }
    }

    /** Both sides fence. */
    @JCStressTest
    @JCStressMeta(Reclamation.class)
    @State
    public static class Full {
        private static final ReuseRace.Domains DOMAINS = new ReuseRace.Domains(FenceMode.FULL);
        private final ReuseRace race = DOMAINS.newRace();

        @Actor
        public void reader(LLL_Result r) {
            r.r2 = race.read();
        }

        @Actor
        public void reclaimer(LLL_Result r) {
            r.r3 = race.reclaim() ? "reused" : "kept";
        }

        @Arbiter
        public void finish(LLL_Result r) {
            r.r1 = race.setting();
            race.finish();
        }
    }
}
