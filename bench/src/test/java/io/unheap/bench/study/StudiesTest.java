package io.unheap.bench.study;

import static org.assertj.core.api.Assertions.assertThat;
import static org.assertj.core.api.Assertions.within;

import io.unheap.bench.Invocation;
import io.unheap.bench.lab.LabCell;
import io.unheap.bench.lab.LabResults;
import io.unheap.bench.lab.MadeUp;
import io.unheap.bench.lab.Plan;
import io.unheap.bench.lab.Setting;
import io.unheap.bench.study.Design.Size;
import java.util.List;
import java.util.function.Function;
import java.util.function.ToDoubleFunction;
import org.junit.jupiter.api.Test;
import org.junit.jupiter.params.ParameterizedTest;
import org.junit.jupiter.params.provider.EnumSource;

class StudiesTest {
    private static final List<Integer> MACHINES = List.of(1, 2, 12, 128);

    private static LabResults madeUp(Design design, ToDoubleFunction<LabCell> rate) {
        return new LabResults(
                design.plan().cells().stream()
                        .map(cell -> MadeUp.rate(cell, rate.applyAsDouble(cell)))
                        .toList(),
                true);
    }

    @ParameterizedTest
    @EnumSource
    void theDefaultIsPlannedWithinThreeMinutesOnAnyMachine(Study study) {
        for (int cores : MACHINES) {
            Plan plan = study.design(Size.DEFAULT, cores).plan();

            assertThat(plan.cells())
                    .allSatisfy(cell -> assertThat(cell.refusal()).isEmpty());
            assertThat(plan.millis()).isLessThanOrEqualTo(Design.DEFAULT_MILLIS).isLessThan(180_000);
        }
    }

    @ParameterizedTest
    @EnumSource
    void everyClaimRestsOnPlannedCells(Study study) {
        for (Size size : Size.values()) {
            for (int cores : List.of(1, 12)) {
                Design design = study.design(size, cores);

                assertThat(design.judge(madeUp(design, cell -> 1e6)))
                        .isNotEmpty()
                        .noneMatch(claim -> claim.verdict().equals("not measured"));
            }
        }
    }

    @ParameterizedTest
    @EnumSource
    void withNoResultsOnlyAModelHasAVerdict(Study study) {
        Design design = study.design(Size.DEFAULT, 2);
        LabResults none = new LabResults(List.of(), false);

        assertThat(design.judge(none))
                .allMatch(claim -> claim.modelled() || claim.verdict().equals("not measured"));
        assertThat(design.findings(study, none).text()).contains("did not run");
    }

    @Test
    void fiveListsHasThePapersNinetyConfigurations() {
        assertThat(Study.FIVE_LISTS.design(Size.DEFAULT, 2).plan().cells())
                .filteredOn(cell -> cell.keys() == 100 || cell.keys() == 10_000)
                .hasSize(90);
    }

    @Test
    void theFitRecoversTheCostOfAWaiterAndTheModelFollowsIt() {
        Design design = Study.LOCK_COLLAPSE.design(Size.DEFAULT, 4);
        Function<Integer, LabResults> withTransfer = nanos -> madeUp(
                design,
                cell -> cell.settings().containsKey(Setting.WORK)
                        ? cell.threads() * 1e9 / 5400
                        : 1e9 / (200 + (cell.threads() - 1) * nanos / 2.0));
        Function<LabResults, String> collapse = results -> design.judge(results).stream()
                .filter(Claim.Judged::modelled)
                .findFirst()
                .orElseThrow()
                .qualifiedVerdict();

        assertThat(LockCollapse.transfer(withTransfer.apply(80), 4).mean()).isCloseTo(80, within(1e-6));
        assertThat(collapse.apply(withTransfer.apply(80))).isEqualTo("reproduced (modelled)");
        assertThat(collapse.apply(withTransfer.apply(0))).isEqualTo("not reproduced (modelled)");
    }

    @Test
    void theTicketModelMatchesItsClosedForms() {
        // On two cores the states' weights are 1, 2s/a and 2s/a * (s + c/2)/a: here 1, 1/2 and 1/4.
        assertThat(new TicketModel(400, 100, 200).speedup(2)).isCloseTo(2.5 / 1.75 * 1.25, within(1e-9));
        assertThat(new TicketModel(400, 100, 200).speedup(1)).isCloseTo(1, within(1e-9));
        assertThat(new TicketModel(4900, 100, 0).speedup(1000)).isCloseTo(50, within(1e-6));
    }

    @Test
    void theCountersRecurrenceMatchesItsLimitAndASimulation() {
        assertThat(PracticallyWaitFree.exactSteps(2)).isEqualTo(1.5);
        assertThat(PracticallyWaitFree.exactSteps(10_000)).isCloseTo(Math.sqrt(Math.PI * 10_000 / 2), within(0.5));
        assertThat(PracticallyWaitFree.simulatedSteps(16)).isCloseTo(PracticallyWaitFree.exactSteps(16), within(0.05));
    }

    @Test
    void withNoNameItListsThem() {
        assertThat(Invocation.of("study", "--json").json().getAsJsonArray()).hasSize(11);
        assertThat(Invocation.of("study").out()).contains("five-lists", "lock-collapse");
        Invocation.of("study", "six-lists").assertBadInput("six-lists", "five-lists");
        Invocation.of("study", "allocator", "--full", "--smoke").assertBadInput("--full");
    }
}
