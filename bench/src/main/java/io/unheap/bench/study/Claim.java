package io.unheap.bench.study;

import io.unheap.bench.cli.Wording;
import io.unheap.bench.lab.LabResults;

/**
 * One finding of a paper, and how to test it.
 *
 * @param cores the fewest cores on which the paper's finding applies
 * @param modelled whether our side comes from the paper's model, and not straight from a measurement
 */
record Claim(String source, String finding, int cores, boolean modelled, Check check) {
    /** A claim beside our finding. */
    record Judged(String source, String paper, String ours, String verdict, boolean modelled, int coresNeeded) {
        String qualifiedVerdict() {
            return modelled ? verdict + " (modelled)" : verdict;
        }
    }

    Judged judge(LabResults results, int coresHere) {
        ClaimVerdict verdict;
        String ours;
        try {
            Check.Judgement outcome = check.judge(results);
            verdict = outcome.verdict();
            ours = outcome.ours();
            if (coresHere < cores) {
                verdict = ClaimVerdict.NEEDS_MORE_CORES;
                ours = "needs " + cores + "; on " + Wording.plural(coresHere, "core") + ", " + ours;
            }
        } catch (Check.Missing missing) {
            verdict = ClaimVerdict.NOT_MEASURED;
            ours = String.valueOf(missing.getMessage());
        }
        return new Judged(source, finding, ours, verdict.toString(), modelled, cores);
    }
}
