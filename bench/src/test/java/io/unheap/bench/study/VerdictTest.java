package io.unheap.bench.study;

import static io.unheap.bench.lab.MadeUp.counts;
import static io.unheap.bench.lab.MadeUp.garbage;
import static io.unheap.bench.lab.MadeUp.rate;
import static io.unheap.bench.study.ClaimVerdict.NOT_REPRODUCED;
import static io.unheap.bench.study.ClaimVerdict.REPRODUCED;
import static io.unheap.bench.study.ClaimVerdict.WITHIN_NOISE;
import static org.assertj.core.api.Assertions.assertThat;

import io.unheap.bench.lab.CellResult;
import io.unheap.bench.lab.CellResult.Status;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import io.unheap.bench.lab.MadeUp;
import io.unheap.bench.lab.step.CounterLoad;
import java.util.List;
import java.util.Map;
import org.junit.jupiter.api.Test;

class VerdictTest {
    private static final LabCell A = LabCell.of("set", "a");
    private static final LabCell B = LabCell.of("set", "b");
    private static final LabCell C = LabCell.of("set", "c");
    private static final LabCell A4 = A.withThreads(4);
    private static final LabCell B4 = B.withThreads(4);

    private static ClaimVerdict verdict(Check check, CellResult... cells) {
        return check.judge(MadeUp.results(cells)).verdict();
    }

    @Test
    void fasterNeedsTheWholeIntervalOnOneSide() {
        Check check = Check.faster(A, B);

        assertThat(verdict(check, rate(A, 120), rate(B, 100))).isEqualTo(REPRODUCED);
        assertThat(verdict(check, rate(A, 100), rate(B, 120))).isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(check, rate(A, 120, 30), rate(B, 100))).isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, rate(A, 100), rate(B, 120, 30))).isEqualTo(WITHIN_NOISE);
    }

    @Test
    void aTinyLeadIsNoiseHoweverSteadyTheIterationsWere() {
        assertThat(verdict(Check.faster(A, B), rate(A, 103, 0), rate(B, 100, 0)))
                .isEqualTo(WITHIN_NOISE);
    }

    @Test
    void theRightDirectionIsNotEnoughForAFactor() {
        assertThat(verdict(Check.faster(A, B, 2), rate(A, 150), rate(B, 100))).isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(Check.faster(A, B, 2), rate(A, 250), rate(B, 100))).isEqualTo(REPRODUCED);
    }

    @Test
    void levelIsNotProvedByWideErrors() {
        Check check = Check.level(A, B, 1.2);

        assertThat(verdict(check, rate(A, 105), rate(B, 100))).isEqualTo(REPRODUCED);
        assertThat(verdict(check, rate(A, 100, 50), rate(B, 100))).isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, rate(A, 150), rate(B, 100))).isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(check, rate(A, 100), rate(B, 150))).isEqualTo(NOT_REPRODUCED);
    }

    @Test
    void aRankingIsAsGoodAsItsWorstStep() {
        Check check = Check.ranked(A, B, C);

        assertThat(verdict(check, rate(A, 300), rate(B, 200), rate(C, 100))).isEqualTo(REPRODUCED);
        assertThat(verdict(check, rate(A, 300), rate(B, 200), rate(C, 200))).isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, rate(A, 200), rate(B, 200), rate(C, 300))).isEqualTo(NOT_REPRODUCED);
    }

    @Test
    void aLeadGrowsOnlyIfTheRatioDoes() {
        Check check = Check.leadGrows(A4, B4, A, B);

        assertThat(verdict(check, rate(A, 200), rate(B, 100), rate(A4, 90), rate(B4, 30)))
                .isEqualTo(REPRODUCED);
        assertThat(verdict(check, rate(A, 200), rate(B, 100), rate(A4, 800), rate(B4, 400)))
                .isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, rate(A, 200), rate(B, 100), rate(A4, 900), rate(B4, 600)))
                .isEqualTo(NOT_REPRODUCED);
    }

    @Test
    void tooFewCoresOverrideTheDataButStillShowIt() {
        Claim claim = new Claim("source", "finding", 8, false, Check.faster(A, B));
        LabResults results = MadeUp.results(rate(A, 200), rate(B, 100));

        assertThat(claim.judge(results, 7).verdict()).isEqualTo("needs more cores");
        assertThat(claim.judge(results, 7).ours()).contains("needs 8", "[a] / [b] = 2.00x");
        assertThat(claim.judge(results, 8).verdict()).isEqualTo("reproduced");
    }

    @Test
    void aFailedOrMissingCellGivesNoVerdictOnThePaper() {
        Claim claim = new Claim("source", "finding", 1, false, Check.faster(A, B));

        assertThat(claim.judge(MadeUp.results(rate(A, 200)), 2).verdict()).isEqualTo("not measured");
        assertThat(claim.judge(MadeUp.results(rate(A, 200), CellResult.without(B, Status.FAILED, "")), 2)
                        .ours())
                .endsWith(": failed");
    }

    @Test
    void garbageIsJudgedAsAShareOfAllThatWasRetired() {
        assertThat(verdict(StalledThread.bounded(A), garbage(A, 10_000))).isEqualTo(REPRODUCED);
        assertThat(verdict(StalledThread.bounded(A), garbage(A, 2_000_000))).isEqualTo(WITHIN_NOISE);
        assertThat(verdict(StalledThread.bounded(A), garbage(A, 9_000_000))).isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(StalledThread.unbounded(A), garbage(A, 9_000_000))).isEqualTo(REPRODUCED);
        assertThat(verdict(StalledThread.unbounded(A), garbage(A, 10_000))).isEqualTo(NOT_REPRODUCED);
    }

    @Test
    void aPoolMustOutlastThePapersRunToRefuteIt() {
        Check check = StalledThread.exhausts(A, true);
        CellResult exhausted = CellResult.without(A, Status.EXHAUSTED, "");

        assertThat(verdict(check, exhausted)).isEqualTo(REPRODUCED);
        assertThat(verdict(check, counts(A, List.of(1_000L), Map.of()))).isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, counts(A, List.of(20_000_000L), Map.of()))).isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(StalledThread.exhausts(A, false), exhausted)).isEqualTo(NOT_REPRODUCED);
    }

    @Test
    void oneListWinningEverywhereRefutesThatNoneDoes() {
        Check check = FiveLists.noneWinsEverywhere(List.of(A, B), List.of(list -> list, list -> list.withThreads(4)));

        assertThat(verdict(check, rate(A, 2), rate(B, 1), rate(A4, 1), rate(B4, 2)))
                .isEqualTo(REPRODUCED);
        assertThat(verdict(check, rate(A, 2), rate(B, 1), rate(A4, 2), rate(B4, 2)))
                .isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, rate(A, 2), rate(B, 1), rate(A4, 2), rate(B4, 1)))
                .isEqualTo(NOT_REPRODUCED);
    }

    @Test
    void theCostOfCallingLibcIsNotHeldAgainstIt() {
        Check check = Allocators.netOfCalls("larson", 2);
        CellResult ours = rate(Allocators.cell("unheap", "larson"), 1e9 / 20);
        CellResult calls = rate(Allocators.cell("empty-calls", "larson"), 1e9 / 100);
        LabCell libc = Allocators.cell("libc", "larson");

        assertThat(verdict(check, ours, calls, rate(libc, 1e9 / 110))).isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(check, ours, calls, rate(libc, 1e9 / 140))).isEqualTo(WITHIN_NOISE);
        assertThat(verdict(check, ours, calls, rate(libc, 1e9 / 200))).isEqualTo(REPRODUCED);
    }

    @Test
    void schedulesAreJudgedByTheirCounts() {
        List<Long> even = List.of(250L, 250L, 250L, 250L);
        Check fair = PracticallyWaitFree.leastShare(A4, 0.8, 0.5);
        Check uniform = PracticallyWaitFree.uniformNextStep(A4);
        Check root = PracticallyWaitFree.followsSquareRoot(A4);

        assertThat(verdict(fair, counts(A4, even, Map.of()))).isEqualTo(REPRODUCED);
        assertThat(verdict(fair, counts(A4, List.of(330L, 330L, 330L, 10L), Map.of())))
                .isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(uniform, counts(A4, even, Map.of(CounterLoad.REPEATS, 260L))))
                .isEqualTo(REPRODUCED);
        assertThat(verdict(uniform, counts(A4, even, Map.of(CounterLoad.REPEATS, 900L))))
                .isEqualTo(NOT_REPRODUCED);
        assertThat(verdict(root, counts(A4, even, Map.of(CellResult.ATTEMPTS, 2000L))))
                .isEqualTo(REPRODUCED);
        assertThat(verdict(root, counts(A4, even, Map.of(CellResult.ATTEMPTS, 4000L))))
                .isEqualTo(NOT_REPRODUCED);
    }
}
